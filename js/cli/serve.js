// dotclock serve: the player on this machine, with the demo or with one ROM.
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import os from 'node:os';
import sirv from 'sirv';
import { renderUnicodeCompact } from 'uqr';
import { causeOf } from './files.js';
import { gameRoutes } from './game-routes.js';
import { isFromOwnPage, isLocalName, LOOPBACK, listen } from './local-server.js';
import { MODEL, PALETTE, wholeNumber } from './options.js';
import { SITE, siteFile } from './site.js';
import { EXIT, print, usageError, warn } from './terminal.js';

const EVERY_NETWORK = '0.0.0.0';
/** Browsers keep saves by port, so it is the same one each time that it is free. */
const USUAL_PORT = 4194;
const SIGNALLING_PATH = 'signalling';

/** @param {Awaited<ReturnType<typeof gameRoutes>>} routes @param {boolean} shared */
function createServer(routes, shared) {
  // Looked up on each request, so that a checkout can be rebuilt while it is served.
  const site = sirv(SITE, { dev: true, etag: true, extensions: ['html'] });
  return http.createServer((request, response) => {
    /** @param {number} status @param {string} text */
    const refuse = (status, text) =>
      response.writeHead(status, { 'content-type': 'text/plain' }).end(`${text}\n`);
    response.setHeader('x-content-type-options', 'nosniff');
    if (!shared && !isLocalName(request.headers.host)) {
      return refuse(403, 'To be reached by this name, start dotclock with --host.');
    }
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      response.setHeader('allow', 'GET, HEAD');
      return refuse(405, 'Only GET and HEAD are served.');
    }
    try {
      const route = routes.get(String(request.url).split('?')[0]);
      if (route) route(response);
      else site(request, response, () => void refuse(404, 'Not found.'));
    } catch (error) {
      warn(`${request.url}: ${causeOf(error)}`);
      response.destroy();
    }
  });
}

/** Loads the signalling server when a page first goes online.
 * @param {http.Server} server @param {boolean} shared @returns {() => unknown} stops it */
function serveSignalling(server, shared) {
  /** @type {Promise<ReturnType<typeof import('./signalling.js').createSignalling>> | undefined} */
  let signalling;
  server.on('upgrade', async (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const allowed = shared || isFromOwnPage(request);
    if (request.url !== `/${SIGNALLING_PATH}` || !allowed) {
      return void socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    }
    signalling ??= import('./signalling.js').then(({ createSignalling }) => createSignalling());
    (await signalling).upgrade(request, socket, head);
  });
  return async () => (await signalling)?.close();
}

/**
 * This machine's addresses, first those that a phone on the same Wi-Fi is likeliest to reach.
 * @param {ReturnType<typeof os.networkInterfaces>} interfaces
 */
export function networkAddresses(interfaces) {
  const virtual = (/** @type {string} */ name) =>
    Number(/^(docker|br-|veth|virbr|vmnet|vbox|u?tun|tap|wg|tailscale)/i.test(name));
  return Object.entries(interfaces)
    .sort(([a], [b]) => virtual(a) - virtual(b))
    .flatMap(([, addresses = []]) => addresses)
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => address);
}

/** @type {(host: string, port: number) => string} */
const originOf = (host, port) => `http://${net.isIPv6(host) ? `[${host}]` : host}:${port}`;

/** @param {string | undefined} host */
const isEverywhere = (host) => host === EVERY_NETWORK || host === '::';

/** The online.json that takes the place of the site's. On one network, devices need no STUN.
 * @param {string | undefined} host @param {number} port @param {string} [asked] the Host header */
function onlineSetting(host, port, asked = '') {
  // An invite link to the loopback would be of no use on another device.
  const isLoopback = /^(localhost|127\.0\.0\.1|\[::1\]):/.test(asked);
  const [address] =
    isLoopback && isEverywhere(host) ? networkAddresses(os.networkInterfaces()) : [];
  const origin = address && originOf(address, port);
  return JSON.stringify({ signalling: [SIGNALLING_PATH], iceServers: [], origin });
}

/** @param {string | undefined} host @param {number} port */
function printAddresses(host, port) {
  const urlOf = (/** @type {string} */ at) => `${originOf(at, port)}/`;
  const everywhere = isEverywhere(host);
  print(`Play at ${urlOf(host && !everywhere ? host : LOOPBACK)}`);
  if (!host) return;
  const urls = (everywhere ? networkAddresses(os.networkInterfaces()) : [host]).map(urlOf);
  if (!urls.length) return warn('This machine is on no network, so a phone cannot reach it.');
  print(...urls.map((url) => `On a phone: ${url}`));
  // White on black whatever the terminal's theme, because some cameras read no inverted code.
  for (const line of renderUnicodeCompact(urls[0], { border: 2 }).split('\n')) {
    console.log(process.stdout.isTTY ? `\x1b[97;40m${line}\x1b[0m` : line);
  }
}

/** @type {import('./options.js').Command} */
export const serveCommand = {
  summary: 'play in a browser, and reload when the ROM is rebuilt',
  romOptional: true,
  options: {
    port: {
      short: 'p',
      value: 'N',
      help: `${USUAL_PORT}, or the next that is free; 0 is any`,
      parse: wholeNumber(0, 65535),
    },
    host: {
      value: 'ADDRESS',
      bare: EVERY_NETWORK,
      follows: /^([\d.]+|[\da-f]*:[\da-f:]*|localhost)$/i,
      help: 'serve to the network too, and print a QR code for a phone',
    },
    model: MODEL,
    palette: PALETTE,
    'save-id': { value: 'ID', help: "keep the save under this name, not the file's path" },
    replay: { help: 'after a rebuild, return to the same moment by replaying the buttons' },
  },

  async run(file, values) {
    if (!file && (values.model || values.palette || values.saveId)) {
      throw usageError('--model, --palette and --save-id need a ROM.');
    }
    if (!file && values.replay) throw usageError('--replay needs a ROM.');
    const routes = file ? await gameRoutes(file, values) : new Map();
    siteFile('index.html');
    routes.set('/online.json', (/** @type {http.ServerResponse} */ response) =>
      response
        .writeHead(200, { 'content-type': 'application/json' })
        .end(onlineSetting(values.host, port, response.req.headers.host)),
    );
    const server = createServer(routes, !!values.host);
    const stopSignalling = serveSignalling(server, !!values.host);
    const port = await listen(server, values.host ?? LOOPBACK, USUAL_PORT, values.port);
    if (values.port === undefined && port !== USUAL_PORT) {
      warn(`Port ${USUAL_PORT} is taken. A browser keeps separate saves for each port.`);
    }
    const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
    printAddresses(values.host, port);
    print(file ? `Watching ${file}. Ctrl+C stops.` : 'Ctrl+C stops.');
    await stopped;
    server.close().closeAllConnections();
    await stopSignalling();
    return EXIT.ok;
  },
};
