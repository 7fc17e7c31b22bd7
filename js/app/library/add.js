import { putGame } from '../../storage/library.js';
import { notify } from '../ui/notices.js';

/**
 * Adds a game to the library, or moves it to the front.
 * @param {Pick<import('../game/current.js').Game, 'key' | 'name' | 'info' | 'rom'>} game
 * @param {{ model?: string }} [choices] to keep with it
 */
export async function addToLibrary({ key, name, info, rom }, choices) {
  try {
    const entry = { key, name, hash: info.hash, title: info.title, playedAt: Date.now() };
    await putGame({ ...entry, ...choices }, rom);
  } catch (/** @type {any} */ error) {
    notify(`${name} is not in your library. ${error.message}`, { topic: 'library' });
  }
}
