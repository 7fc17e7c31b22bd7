// Connects devices that share a secret: one host, and guests who each see only the host. No other
// machine is contacted until invite() or join() is called, so call them once the user has agreed.
//
//   const room = await invite({ servers, protocol, secret, onPeer(peer) { peer.send('hello'); } });
//   const peer = await join({ servers, protocol, secret });
//   const message = await peer.receive('hello');
import { refusal } from '../common/refusal.js';
import { LINGER_MS, openDataChannels } from './data-channels.js';
import { Peer } from './peer.js';
import { isSecret, newSecret } from './secret.js';
import { startSignalling } from './signalling.js';

/**
 * @typedef {object} RoomOptions
 * @property {import('./servers.js').Servers} servers
 * @property {import('./protocol.js').Protocol} protocol
 * @property {string} secret a server can test guesses at it, so stretch a typed code into one
 * @property {AbortSignal} [signal] closes the room and its peers
 */

const CONNECT_MS = 13_000;
const TICK_MS = 500;
/** Counting those who left or were turned away. */
const MOST_PEERS = 64;

const FAILURES = {
  'no-webrtc': 'This browser has WebRTC turned off, and cannot go online without it.',
  'no-server':
    'The server that introduces devices cannot be reached. Check your connection, or try another network: some schools, offices and VPNs block it.',
  'nobody-there':
    'Nobody answered. Check that the invitation is still open on the other device, with its page in front, and try again.',
  'no-route':
    'The other device answered, but your two networks cannot reach each other. Try the same Wi-Fi on both, turn off any VPN, or ask the owner of this site for a TURN server.',
  cancelled: 'Cancelled.',
};

/** @param {keyof typeof FAILURES} code */
const failure = (code) => refusal(code, FAILURES[code]);

/**
 * @param {RoomOptions} options
 * @param {boolean} isHost
 * @param {number} places how many peers may be there at once
 * @param {(peer: Peer) => void} onPeer
 */
async function openRoom({ servers, protocol, secret, signal }, isHost, places, onPeer) {
  if (!globalThis.RTCPeerConnection) throw failure('no-webrtc');
  /** By the token that each end keeps secret from other guests, and repeats on a new connection.
   * @type {Map<string, Peer>} */
  const peers = new Map();
  const present = () => [...peers.values()].filter(({ reason }) => !reason);
  const isSeeking = () =>
    (!isHost && !peers.size) || present().some(({ status }) => status === 'reconnecting');
  const { name } = protocol;
  const signalling = await startSignalling({ servers, name, secret, isHost, isSeeking });
  const { room } = signalling;
  const ownToken = newSecret();
  const tokens = room.makeAction('token');
  /** Connections whose token has yet to come. @type {Map<string, import('./peer.js').Wire>} */
  const wires = new Map();
  let isClosed = false;

  room.onPeerJoin = (id) => {
    wires.set(id, openDataChannels(room.getPeers()[id]));
    tokens.send(ownToken, { target: id }).catch(() => {});
  };
  room.onPeerLeave = (id) => wires.delete(id);
  tokens.onMessage = (token, { peerId }) => {
    const wire = wires.get(peerId);
    wires.delete(peerId);
    if (!wire) return;
    if (!isSecret(token) || isClosed) return wire.close();
    const known = peers.get(token);
    if (known) return known.attach(wire);
    if (peers.size >= MOST_PEERS) return wire.close();
    const isFull = present().length >= places;
    const peer = new Peer(protocol);
    peers.set(token, peer);
    peer.attach(wire);
    if (isFull) peer.close('full');
    else onPeer(peer);
  };

  const ticker = setInterval(() => {
    for (const peer of peers.values()) peer.tick();
  }, TICK_MS);

  function close() {
    if (isClosed) return;
    isClosed = true;
    clearInterval(ticker);
    removeEventListener('pagehide', close);
    for (const peer of peers.values()) peer.close();
    setTimeout(signalling.stop, peers.size ? LINGER_MS : 0);
  }
  addEventListener('pagehide', close);
  signal?.addEventListener('abort', close);

  /** Waits for `goal`, or closes the room and says what stood in the way.
   * @template T @param {Promise<T>} goal @returns {Promise<T>} */
  const inTime = (goal) =>
    new Promise((resolve, reject) => {
      const fail = (/** @type {keyof typeof FAILURES} */ code) => {
        close();
        reject(failure(code));
      };
      const timer = setTimeout(() => {
        if (signalling.sawOtherEnd()) fail('no-route');
        else fail(signalling.reachesServer() ? 'nobody-there' : 'no-server');
      }, CONNECT_MS);
      goal.then(resolve).then(() => clearTimeout(timer));
      if (signal?.aborted) fail('cancelled');
      signal?.addEventListener('abort', () => fail('cancelled'));
    });

  return { close, inTime, ready: signalling.ready };
}

/**
 * Resolves once guests can find the room.
 * @param {RoomOptions & { guests?: number, onPeer: (peer: Peer) => void }} options `guests` is how
 *   many may be there at once; a further one is closed as 'full'
 * @returns {Promise<{ close: () => void }>}
 */
export async function invite({ guests = 1, onPeer, ...options }) {
  const { close, inTime, ready } = await openRoom(options, true, guests, onPeer);
  await inTime(ready);
  return { close };
}

/**
 * Resolves with the host. Closing that peer leaves the room.
 * @param {RoomOptions} options
 * @returns {Promise<Peer>}
 */
export async function join(options) {
  /** @type {(peer: Peer) => void} */
  let found = () => {};
  /** @type {Promise<Peer>} */
  const host = new Promise((resolve) => {
    found = resolve;
  });
  const { close, inTime } = await openRoom(options, false, 1, found);
  host.then((peer) => peer.closed).then(close);
  return inTime(host);
}
