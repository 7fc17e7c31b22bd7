// The page's answers to the handshake: the user's name, where to find a ROM, and their consent.
import { h } from '../../common/dom.js';
import { optional } from '../../common/optional.js';
import { BARE_STATE } from '../../netplay/machines.js';
import { LONGEST_NAME } from '../../netplay/messages.js';
import { readRom } from '../../player/rom/read.js';
import { allGames, getRom } from '../../storage/library.js';
import { progressView } from '../connect/views.js';
import { current, running } from '../game/current.js';
import { ask } from '../ui/dialog.js';
import { field } from '../ui/fields.js';
import { dismiss, notify } from '../ui/notices.js';

/** @import { GameFacts, User } from '../../netplay/handshake.js' */

const TOPIC = 'online-progress';

/** Kept for this visit only. */
let name = '';

export function nameField() {
  const input = h('input', {
    value: name,
    maxLength: LONGEST_NAME,
    placeholder: 'Optional',
    autocomplete: 'nickname',
    size: 14,
    oninput() {
      name = input.value;
    },
  });
  return field('Your name', input);
}

/** The running game, as the handshake offers it. */
export function ownGame() {
  const { game } = running();
  const { name, rom, mapper, url, patchUrl } = game;
  const saveState = () => running().gameBoy.saveState(BARE_STATE);
  return { name, rom, mapper, url, patchUrl, hash: game.info.hash, saveState };
}

/** The library's key for a ROM. @param {string} hash */
export const libraryKeyOf = async (hash) =>
  (await optional(allGames))?.find((entry) => entry.hash === hash)?.key;

/** @type {(title: string, text: string, yes: string) => Promise<boolean>} */
const agrees = async (title, text, yes) => (await ask(title, text, [yes, 'No'])) === yes;

/** @param {GameFacts} game @param {AbortSignal} signal */
async function download({ name, url, patchUrl }, signal) {
  if (!url) return null;
  const hosts = new Set([url, patchUrl ?? url].map((address) => new URL(address).host));
  // The other end chose these addresses, so the user has not yet agreed to be seen there.
  hosts.delete(location.host);
  const from = [...hosts].join(' and ');
  const question = `“${name}” is at ${from}, which will see your IP address. It will not be stored.`;
  if (from && !(await agrees('Download the game?', question, 'Download'))) return null;
  return (await readRom(url, patchUrl, { signal })).bytes;
}

/** @param {GameFacts} game @param {AbortSignal} signal */
async function findRom(game, signal) {
  if (current.game?.info.hash === game.hash) return current.game.rom;
  const key = await libraryKeyOf(game.hash);
  const stored = key && (await optional(() => getRom(key)));
  return stored || ((await optional(() => download(game, signal))) ?? null);
}

/**
 * Runs a handshake, with its progress in a notice.
 * @template T
 * @param {import('../../network/peer.js').Peer} peer
 * @param {string} text what is happening
 * @param {(user: User) => Promise<T>} handshake
 */
export async function asUser(peer, text, handshake) {
  const progress = progressView(text);
  let isCancelled = false;
  const Cancel = () => {
    isCancelled = true;
    peer.close();
  };
  const notice = notify('', { topic: TOPIC, stay: true, actions: { Cancel } });
  notice.firstChild?.replaceWith(progress.element);
  const gone = new AbortController();
  peer.closed.then(() => gone.abort());
  /** A question is withdrawn when whoever it is about has left.
   * @template Answer @param {Promise<Answer>} answer */
  const whileThere = (answer) => {
    const withdraw = () => {
      for (const prompt of document.querySelectorAll('dialog'))
        if (prompt.matches('.prompt')) prompt.close();
    };
    gone.signal.addEventListener('abort', withdraw);
    return answer.finally(() => gone.signal.removeEventListener('abort', withdraw));
  };
  try {
    return await handshake({
      name,
      version: { id: EMULATION_ID, date: EMULATION_DATE },
      findRom: (game) => whileThere(findRom(game, gone.signal)),
      async agreesToReceive(game, from) {
        if (peer.reason) return false;
        const question = `You do not have “${game.name}”. ${from} can send it for this game only. It will not be stored.`;
        const answer = await whileThere(agrees('Ask for the game?', question, 'Ask for it'));
        progress.show(`Waiting for ${from} to send the game…`);
        return answer;
      },
      agreesToSend(game, to) {
        const question = `${to} does not have “${game.name}”. Send it only if you may share it. It will not be stored there.`;
        return whileThere(agrees('Send the game?', question, 'Send'));
      },
      onProgress: (done, total, type) =>
        progress.show(type === 'rom' ? 'Sending the game…' : text, done, total),
    });
  } catch (error) {
    throw isCancelled ? new DOMException('Cancelled.', 'AbortError') : error;
  } finally {
    dismiss(TOPIC);
  }
}
