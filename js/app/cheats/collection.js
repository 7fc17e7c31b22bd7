// The cheats of the game in the player: in its machine, and stored with the game.
import { cheatsNotIn, readCheats, writeCheats } from '../../storage/cheats.js';
import { current, player } from '../game/current.js';
import { notify, report } from '../ui/notices.js';

/**
 * @import { GameBoy, NamedCheat } from '../../engine/index.js'
 * @import { Game } from '../game/current.js'
 */

/**
 * `seen` has every cheat that was shown, so that only those can be removed from the store.
 * @type {WeakMap<Game, { cheats: NamedCheat[], seen: NamedCheat[], unstored?: boolean }>}
 */
const collections = new WeakMap();

/** @param {NamedCheat[]} cheats */
const codesOn = (cheats) => cheats.filter(({ enabled }) => enabled).map(({ code }) => code);

/** Gives a new machine the game's cheats. Returns how many are on.
 * @type {(game: Game, gameBoy: GameBoy) => number} */
export function applyCheats(game, gameBoy) {
  const codes = codesOn(collections.get(game)?.cheats ?? []);
  try {
    if (codes.length) gameBoy.cheats.set(codes);
  } catch (error) {
    // A backup may bring codes that are none.
    report(error);
    return 0;
  }
  return codes.length;
}

/** Read anew where possible, since another tab may have added some. @param {Game} game */
export async function cheatsOf(game) {
  if (!game.scratch && !collections.get(game)?.unstored) {
    try {
      const cheats = await readCheats(game.key);
      collections.set(game, { cheats, seen: cheats });
    } catch (/** @type {any} */ error) {
      notify(`This game's cheats could not be read. ${error.message}`, { topic: 'library' });
    }
  }
  return collections.get(game)?.cheats ?? [];
}

/**
 * Makes these the game's cheats. If the machine refuses them, this throws at once and nothing
 * changes. If only storing fails, they still work for this visit.
 * @type {(game: Game, cheats: NamedCheat[]) => Promise<void>}
 */
export function setCheats(game, cheats) {
  if (game === current.game) player.gameBoy?.cheats.set(codesOn(cheats));
  const seen = collections.get(game)?.seen ?? [];
  collections.set(game, {
    cheats,
    seen: [...cheats, ...cheatsNotIn(seen, cheats)],
    unstored: true,
  });
  return storeCheats(game);
}

/** @param {Game} game */
export async function storeCheats(game) {
  const collection = collections.get(game);
  if (game.scratch || !collection?.seen.length) return;
  try {
    await writeCheats(game.key, collection.seen, collection.cheats);
    collection.unstored = false;
  } catch (/** @type {any} */ error) {
    notify(`The cheats work now, but were not stored. ${error.message}`, { problem: true });
  }
}
