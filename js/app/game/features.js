// Features that plug into the page. An extension.js is loaded before the first frame, so it holds
// only its hooks, and fetches everything else with import().
import cheats from '../cheats/feature.js';
import printer from '../printer/feature.js';
import sensors from '../sensors/feature.js';
import share from '../share/feature.js';
import twoPlayers from '../two-players/feature.js';

/**
 * @typedef {import('./current.js').Game} Game
 * @typedef {import('../../engine/index.js').GameBoy} GameBoy
 *
 * @typedef {object} MenuItem
 * @property {string} label
 * @property {string} icon SVG path data: a line drawing on a 24 by 24 grid
 * @property {(game: Game) => boolean} [when] whether to offer it for this game
 * @property {(game: Game) => unknown} open the menu closes once this has settled
 *
 * @typedef {object} Extension
 * @property {MenuItem[]} [menu] shown while a game is open
 * @property {() => unknown} [start] at start-up. A truthy result says that it opened a game.
 * @property {(game: Game, gameBoy: GameBoy) => unknown} [prepare] awaited before a game's first
 *   frame. A failure is reported, and the game starts all the same.
 * @property {(game: Game) => unknown} [opened] once the game is in the player
 * @property {(file: { name: string, bytes: Uint8Array }) => unknown} [takeFile] offered a dropped
 *   file that the page has no use for. A truthy result says that it was taken.
 */

/** @type {Extension[]} */
export const extensions = [share, cheats, sensors, twoPlayers, printer];
