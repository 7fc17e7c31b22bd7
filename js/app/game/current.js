// The page's player, and the game in it.
import { byId } from '../ui/dom.js';

/**
 * @typedef {object} Game
 * @property {string} key what its stored data is filed under
 * @property {string} name
 * @property {Uint8Array} rom
 * @property {import('../../engine/index.js').RomInfo} info
 * @property {string} [saveId]
 * @property {import('../../engine/index.js').Model} [model] as asked for; absent if automatic
 * @property {boolean} scratch it plays on a copy, and nothing of it is stored unasked
 * @property {string} [url] where the ROM can be fetched again, if it came from an address
 * @property {string} [patchUrl]
 * @property {boolean} [hadSave] a battery save was stored when it was opened
 */

export const player = /** @type {import('../../player/element.js').DotclockPlayer} */ (
  byId('player')
);

export const stage = {
  /** Holds the player, and has room for a second. */
  element: byId('stage'),
  /** @type {Game | null} */
  game: null,
};

export const DEMO_NAME = 'Dawn Dash';

/** @param {Game | null} game */
export const isDemo = (game) => game?.info.title === DEMO_NAME.toUpperCase();
