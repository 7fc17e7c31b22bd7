// What the player is told when a game opens.
import { peekSave } from '../../storage/battery-save.js';
import { allGames } from '../../storage/library.js';
import { player, stage } from '../game/current.js';
import { loadState, reset } from '../states/actions.js';
import { notify } from '../ui/notices.js';
import { importSave, keepThisSave } from './actions.js';

/** @import { Game } from '../game/current.js' */

const topic = 'arrival';

/**
 * @param {Game} game
 * @param {object} how
 * @param {ReturnType<typeof import('../resume/places.js').resume>} how.start
 * @param {import('../../storage/states.js').StoredState} [how.left] where it was left
 * @param {boolean} how.isNew to the library
 */
export async function greet(game, { start, left, isNew }) {
  if (stage.game !== game) return;
  if (game.scratch) {
    notify('A shared moment, on its own copy of the save.', {
      topic,
      actions: { 'Keep it as mine': keepThisSave },
    });
  } else if (start === 'resumed') {
    notify('Resumed where you left off.', { topic, actions: { Restart: reset } });
  } else if (start === 'outdated' && left) {
    notify('Started from your battery save, which has changed since the moment you left.', {
      topic,
      actions: { 'Go back there': () => loadState(left, { keepBattery: true }) },
    });
  } else if (start === 'unusable') {
    notify('The moment you left could not be read, so the game starts afresh.', { topic });
  } else if (isNew) {
    if (game.info.notes.length) notify(game.info.notes.join('\n'), { topic: 'header' });
    await offerOldSave(game).catch(() => {});
  }
}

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
  const saves = await Promise.all(relatives.map((other) => peekSave(other.key)));
  return relatives
    .flatMap((other, i) => (saves[i] ? { ...saves[i], name: other.name } : []))
    .sort((a, b) => b.time - a.time);
}

/** @param {Game} game */
async function offerOldSave(game) {
  if (!game.info.battery || game.hadSave) return;
  const [old] = await savesOfOtherBuilds(game);
  if (!old || stage.game !== game || !player.gameBoy) return;
  notify(`This looks like a new build of ${old.name}, which has a save.`, {
    topic,
    stay: true,
    actions: {
      'Use that save': () => importSave([{ name: `the save of ${old.name}`, bytes: old.bytes }]),
    },
  });
}
