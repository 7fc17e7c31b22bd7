import { isBlank } from '../../common/bytes.js';
import { putCover, putGame } from '../../storage/library.js';
import { player } from '../game/current.js';
import { notify } from '../ui/notices.js';
import { toPng } from '../ui/pictures.js';

/** @import { Game } from '../game/current.js' */

/**
 * Adds a game to the library, or moves it to the front.
 * @param {Pick<Game, 'key' | 'name' | 'info' | 'rom' | 'saveId'>} game
 * @param {{ model?: string, mapper?: string }} [choices] to keep with it
 */
export async function addToLibrary({ key, name, info, rom, saveId }, choices) {
  try {
    const playedAt = Date.now();
    const entry = { key, name, hash: info.hash, title: info.title, playedAt };
    // A game keeps the name it was first given, unless its author names it.
    await putGame(entry, rom, { playedAt, ...(saveId && { name }), ...choices });
  } catch (/** @type {any} */ error) {
    notify(`${name} is not in your library. ${error.message}`, { topic: 'library' });
  }
}

/** Makes the picture on the screen a game's cover. A failure costs only that. @param {Game} game */
export async function storeCover({ key, scratch }) {
  const picture = player.gameBoy && !scratch && player.picture();
  if (!picture || isBlank(picture.data)) return;
  await toPng(picture)
    .then((png) => png && putCover(key, png))
    .catch(() => {});
}
