// A new build of a game has another hash, and so no save. This finds the saves of the older ones.
import { saveLocation } from '../../storage/battery-save.js';
import { peek } from '../../storage/conflicts.js';
import { allGames } from '../../storage/library.js';
import { current, player } from '../game/current.js';
import { notify } from '../ui/notices.js';
import { importSave } from './actions.js';

/** @import { Game } from '../game/current.js' */

/** A name without the version and tags in which builds differ. @param {string} name */
const stem = (name) => name.toLowerCase().replace(/\(.*?\)|\[.*?\]|\bv(?=\d)|[^\p{L}]/gu, '');

/**
 * The saves of other builds of a game: those with its cartridge title, or its file's name.
 * @param {Game} game
 */
export async function savesOfOtherBuilds({ key, name, info }) {
  const isRelative = (/** @type {import('../../storage/library.js').LibraryEntry} */ other) =>
    (info.title && other.title === info.title) || (stem(name) && stem(other.name) === stem(name));
  const relatives = (await allGames()).filter((other) => other.key !== key && isRelative(other));
  const saves = await Promise.all(relatives.map((other) => peek(saveLocation(other.key))));
  return relatives
    .flatMap((other, i) => (saves[i] ? { ...saves[i], name: other.name } : []))
    .sort((a, b) => b.time - a.time);
}

/** @param {Game} game */
export async function offerOldSave(game) {
  const [old] = await savesOfOtherBuilds(game);
  if (!old || current.game !== game || !player.gameBoy) return;
  notify(`This looks like a new build of ${old.name}, which has a save.`, {
    topic: 'opened',
    stay: true,
    actions: {
      'Use that save': () => importSave([{ name: `the save of ${old.name}`, bytes: old.bytes }]),
    },
  });
}
