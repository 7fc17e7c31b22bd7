// From a new connection to a session:
//
//   both    version, hello
//   host    game            guest: has-rom   host: rom, if it is missing and both users agree
//   guest   game            the same the other way round, over a cable only
//   guest   ready           with its machine's state, over a cable
//   host    start
import { refusal } from '../common/refusal.js';
import { describeRom } from '../engine/index.js';
import { machineStateOf } from '../engine/link-cable.js';
import { toText } from '../network/protocol.js';
import { GuestSession } from './guest.js';
import { HostSession } from './host.js';
import { Machines } from './machines.js';
import { LONGEST_GAME_NAME, LONGEST_NAME, LONGEST_URL } from './messages.js';

/**
 * @import { Peer } from '../network/peer.js'
 * @import { Mode } from './messages.js'
 *
 * @typedef {{ name: string, hash: string, mapper?: string, url?: string, patchUrl?: string }} GameFacts
 * @typedef {GameFacts & { rom: Uint8Array }} GameWithRom
 *
 * @typedef {object} User what the handshake asks of this end
 * @property {string} name
 * @property {{ id: string, date: number }} version of the emulation; `date` is in Unix seconds
 * @property {(game: GameFacts, from: string) => Promise<Uint8Array | null>} findRom
 * @property {(game: GameFacts, from: string) => Promise<boolean>} agreesToReceive
 * @property {(game: GameFacts, to: string) => Promise<boolean>} agreesToSend
 * @property {import('../network/peer.js').Progress} [onProgress]
 */

const UNNAMED = 'Your friend';

/** @param {Peer} peer @param {User} user @returns {Promise<string>} the other user's name */
async function greet(peer, { name, version, onProgress }) {
  peer.onProgress = onProgress ?? null;
  const sent = peer.send('version', version);
  const theirs = await peer.receive('version');
  if (theirs.id !== version.id) {
    await sent;
    const { code, message } = peer.close('other-version');
    const reload = 'reload the page, or choose “Update now” in the menu';
    if (theirs.date === version.date) throw refusal(code, message);
    throw theirs.date > version.date
      ? refusal('must-update', `Your friend has a newer Dotclock. You must update: ${reload}.`)
      : refusal('they-must-update', `Your friend has an older Dotclock, and must ${reload}.`);
  }
  peer.send('hello', { name: toText(name, LONGEST_NAME) });
  return (await peer.receive('hello')).name.trim() || UNNAMED;
}

/** @param {string} [url] */
const shareable = (url) =>
  url && /^https?:\/\//.test(url) && url.length <= LONGEST_URL ? url : undefined;

/** @param {Peer} peer @param {User} user @param {GameWithRom} game @param {string} to */
async function offerGame(peer, user, game, to) {
  const { name, hash, mapper, url, patchUrl } = game;
  peer.send('game', {
    name: toText(name, LONGEST_GAME_NAME),
    hash,
    mapper,
    url: shareable(url),
    patchUrl: shareable(patchUrl),
  });
  if ((await peer.receive('has-rom')).has) return;
  if (!(await user.agreesToSend(game, to))) throw peer.close('no-rom');
  await peer.send('rom', {}, game.rom, user.onProgress);
}

/** @param {Peer} peer @param {User} user @param {string} from @returns {Promise<GameWithRom>} */
async function takeGame(peer, user, from) {
  const { name, hash, mapper, url, patchUrl } = await peer.receive('game');
  const game = { name, hash, mapper, url, patchUrl };
  /** @param {Uint8Array} rom */
  const isTheGame = async (rom) => (await describeRom(rom).catch(() => null))?.hash === hash;
  const found = await user.findRom(game, from);
  if (found && (await isTheGame(found))) {
    peer.send('has-rom', { has: true });
    return { ...game, rom: found };
  }
  if (!(await user.agreesToReceive(game, from))) throw peer.close('no-rom');
  peer.send('has-rom', { has: false });
  const { bytes: rom } = await peer.receive('rom');
  if (!(await isTheGame(rom))) throw peer.close('bad-message');
  return { ...game, rom };
}

/**
 * The host's part. The session is made when its first guest is ready, so that the host's game runs
 * until then.
 * @param {Peer} peer @param {Mode} mode @param {User} user
 * @param {GameWithRom & { saveState: () => Uint8Array }} game
 * @returns {Promise<{ name: string, createSession: () => Promise<HostSession> }>}
 */
export async function welcome(peer, mode, user, game) {
  const name = await greet(peer, user);
  await offerGame(peer, user, game, name);
  const theirs = mode === 'cable' ? await takeGame(peer, user, name) : null;
  const { bytes: state } = await peer.receive('ready');
  peer.onProgress = null;
  async function createSession() {
    const games = [{ ...game, state: game.saveState() }, ...(theirs ? [{ ...theirs, state }] : [])];
    const machines = await Machines.create(mode, games, 0).catch((cause) => {
      throw cannotStart(peer, cause);
    });
    return new HostSession(mode, machines, toText(user.name, LONGEST_NAME).trim() || UNNAMED);
  }
  return { name, createSession };
}

/** @param {Peer} peer @param {unknown} cause */
function cannotStart(peer, cause) {
  const { code, message } = peer.close('cannot-start');
  if (code !== 'cannot-start') return refusal(code, message);
  return refusal(code, `The game could not be started. ${/** @type {Error} */ (cause).message}`);
}

/**
 * A guest's part.
 * @param {Peer} peer @param {Mode} mode @param {User} user
 * @param {(hosts: GameWithRom) => Promise<GameWithRom & { saveState: () => Uint8Array }>} ownGame
 *   asked for over a cable only. Its state must be bare (machines.js).
 */
export async function enter(peer, mode, user, ownGame) {
  const name = await greet(peer, user);
  const hosts = await takeGame(peer, user, name);
  const own = mode === 'cable' ? await ownGame(hosts) : null;
  if (own) await offerGame(peer, user, own, name);
  const ours = own ? [{ ...own, state: own.saveState() }] : [];
  peer.send('ready', {}, ours[0]?.state);
  const start = await peer.receive('start');
  peer.onProgress = null;
  let machines;
  try {
    const state = own ? machineStateOf(start.bytes, 0) : start.bytes;
    machines = await Machines.create(mode, [{ ...hosts, state }, ...ours], ours.length);
    return { session: new GuestSession(mode, machines, { peer, name, start }), game: hosts };
  } catch (cause) {
    machines?.dispose();
    throw cannotStart(peer, cause);
  }
}
