// What the command line's servers share: a port, and answering only this machine's own pages.
import { once } from 'node:events';
import net from 'node:net';
import { refusal } from '../common/refusal.js';
import { causeOf } from './files.js';

export const LOOPBACK = '127.0.0.1';
const PORTS_TRIED = 20;

/** A web site can point its own name at the loopback, and must not read the ROM that way.
 * @param {string} [host] a request's Host header */
export function isLocalName(host = '') {
  const name = host.replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1');
  return net.isIP(name) !== 0 || /(^|\.)localhost$/i.test(name);
}

/** Unlike a fetch, a WebSocket may be opened by any site that the user visits.
 * @param {import('node:http').IncomingMessage} request */
export const isFromOwnPage = ({ headers: { host, origin } }) =>
  isLocalName(host) && (!origin || origin === `http://${host}`);

/** @param {import('node:http').Server} server @param {string} host
 * @param {number} usualPort or the next that is free @param {number} [chosenPort] */
export async function listen(server, host, usualPort, chosenPort) {
  for (let port = chosenPort ?? usualPort; ; port++) {
    try {
      await once(server.listen(port, host), 'listening');
      return /** @type {net.AddressInfo} */ (server.address()).port;
    } catch (error) {
      const taken = /** @type {NodeJS.ErrnoException} */ (error).code === 'EADDRINUSE';
      if (taken && chosenPort === undefined && port < usualPort + PORTS_TRIED) continue;
      throw refusal('cannot-listen', `Cannot serve on ${host}, port ${port}: ${causeOf(error)}.`);
    }
  }
}
