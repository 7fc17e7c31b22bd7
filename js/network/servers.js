// The site's one setting for going online: online.json, beside the page. See docs/online.md.
import { refusal } from '../common/refusal.js';

/**
 * @typedef {object} Servers
 * @property {string[]} signalling WebSocket addresses of Nostr relays
 * @property {RTCIceServer[]} iceServers
 * @property {RTCIceTransportPolicy} iceTransportPolicy
 * @property {string} [origin] at which other devices reach this site, if not the page's own
 */

const FILE = 'online.json';
const ICE_URL = /^(?:stun|turn)s?:(\[[^\]]+\]|[^:?/]+)/;

/** @param {string} problem */
const unusable = (problem) =>
  refusal('bad-servers', `This site is not set up for going online: its ${FILE} ${problem}.`);

/**
 * @param {string} text of the file
 * @param {string} base its address, for relative ones in it
 * @returns {Servers}
 */
export function parseServers(text, base) {
  let setting;
  try {
    setting = JSON.parse(text) ?? {};
  } catch {
    throw unusable('is not JSON');
  }
  const { signalling, iceServers = [], iceTransportPolicy = 'all', origin } = setting;
  if (!Array.isArray(signalling) || !signalling.length) throw unusable('lists no "signalling"');
  const named = (/** @type {RTCIceServer} */ server) =>
    [server?.urls].flat().every((url) => ICE_URL.test(url));
  if (!Array.isArray(iceServers) || !iceServers.every(named)) {
    throw unusable('has "iceServers" that are not stun: or turn: addresses');
  }
  if (iceTransportPolicy !== 'all' && iceTransportPolicy !== 'relay') {
    throw unusable('has an "iceTransportPolicy" that is not "all" or "relay"');
  }
  if (origin !== undefined && !/^https?:\/\/[^/#?\s]+$/.test(origin)) {
    throw unusable('has an "origin" that is not like "https://example.org"');
  }
  const sockets = signalling.map((address) => socketAddress(address, base));
  return { signalling: sockets, iceServers, iceTransportPolicy, origin };
}

/** @param {unknown} address @param {string} base */
function socketAddress(address, base) {
  try {
    const url = new URL(String(address), base).href.replace(/^http/, 'ws');
    if (typeof address === 'string' && /^wss?:/.test(url)) return url;
  } catch {
    // Refused below.
  }
  throw unusable(`names ${JSON.stringify(address)}, which is not a WebSocket address`);
}

/** Asks only the site itself. @param {string} base the page's address */
export async function loadServers(base) {
  const url = new URL(FILE, base).href;
  const response = await fetch(url, { cache: 'no-cache' }).catch((cause) => {
    throw refusal('offline', 'This site cannot be reached. Check your connection.', { cause });
  });
  if (!response.ok) throw unusable('is missing');
  return parseServers(await response.text(), url);
}

/** The hosts that will learn the user's IP address. @param {Servers} servers */
export function hostsOf({ signalling, iceServers }) {
  const ice = iceServers.flatMap(({ urls }) => urls).map((url) => ICE_URL.exec(url)?.[1] ?? url);
  return [...new Set([...signalling.map((url) => new URL(url).hostname), ...ice])];
}
