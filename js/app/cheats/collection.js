// The cheats of the game in the player: in its machine, and stored with the game.
import { isNewerThan } from '../../storage/errors.js';
import { getGameData, putGameData } from '../../storage/game-data.js';
import { current, player } from '../game/current.js';
import { counted } from '../ui/format.js';
import { notify } from '../ui/notices.js';

/**
 * @import { GameBoy, NamedCheat } from '../../engine/index.js'
 * @import { Game } from '../game/current.js'
 */

const VERSION = 1;

/** @type {WeakMap<Game, NamedCheat[]>} */
const collections = new WeakMap();

/** @param {NamedCheat[]} cheats */
const codesOn = (cheats) => cheats.filter(({ enabled }) => enabled).map(({ code }) => code);

/**
 * What is stored may have come from anyone's backup.
 * @param {any} stored
 * @returns {NamedCheat[]}
 */
function fromStored(stored) {
  if (isNewerThan(stored, VERSION)) {
    throw new Error("This game's cheats were stored by a newer Dotclock. Reload to update.");
  }
  return (Array.isArray(stored.cheats) ? stored.cheats : [])
    .filter((/** @type {any} */ cheat) => typeof cheat?.code === 'string')
    .map((/** @type {any} */ { name, code, enabled }) => ({
      name: typeof name === 'string' ? name : code,
      code,
      enabled: enabled === true,
    }));
}

/**
 * Switches on what was on when the game was last played.
 * @type {(game: Game, gameBoy: GameBoy, stored: unknown) => void}
 */
export function restore(game, gameBoy, stored) {
  const cheats = fromStored(stored);
  const codes = codesOn(cheats);
  gameBoy.cheats.set(codes);
  collections.set(game, cheats);
  if (codes.length)
    notify(`Playing with ${counted(codes.length, 'cheat')} on.`, { topic: 'cheats' });
}

/**
 * Read anew where possible, since another tab may have added some.
 * @param {Game} game
 */
export async function cheatsOf(game) {
  const stored = !game.scratch && (await getGameData(game.key, 'cheats').catch(() => null));
  return stored ? fromStored(stored) : (collections.get(game) ?? []);
}

/**
 * Makes these the game's cheats. If the machine refuses them, this throws at once and nothing
 * changes. If only storing fails, they still work for this visit.
 * @type {(game: Game, cheats: NamedCheat[]) => Promise<void>}
 */
export function setCheats(game, cheats) {
  if (game === current.game) player.gameBoy?.cheats.set(codesOn(cheats));
  collections.set(game, cheats);
  if (game.scratch) return Promise.resolve();
  return putGameData(game.key, 'cheats', { version: VERSION, cheats }).then(
    () => {},
    ({ message }) => {
      notify(`The cheats work now, but were not stored. ${message}`, { problem: true });
    },
  );
}

// A change of model makes a new machine.
player.addEventListener('load', () => {
  const cheats = current.game && collections.get(current.game);
  if (cheats) player.gameBoy?.cheats.set(codesOn(cheats));
});
