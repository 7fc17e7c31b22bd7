// The page's player, and the game in it. Only open.js changes which game that is.
import { byId } from '../ui/dom.js';

/**
 * @typedef {object} Game
 * @property {string} key what its stored data is filed under
 * @property {string} name
 * @property {Uint8Array} rom
 * @property {import('../../engine/index.js').RomInfo} info
 * @property {string} [saveId]
 * @property {import('../../engine/index.js').Model} [model] as asked for; absent if automatic
 * @property {string} [mapper] likewise
 * @property {boolean} scratch it plays on a copy, and nothing of it is stored unasked
 * @property {boolean} isNew the library did not have it
 * @property {string} [url] where the ROM can be fetched again, if it came from an address
 * @property {string} [patchUrl]
 * @property {import('../../storage/index.js').BatterySave} save
 * @property {boolean} hadSave a battery save was stored when it was opened, or may have been
 */

export const player = /** @type {import('../../player/element.js').DotclockPlayer} */ (
  byId('player')
);

export const current = {
  /** @type {Game | null} */
  game: null,
  /** What is plugged into the link port, which has room for one thing.
   * @type {{ name: string, unplug: () => void } | null} */
  linkPort: null,
};

/** The open game and its machine, for an action that needs one. */
export function running() {
  const { game } = current;
  const { gameBoy } = player;
  if (!game || !gameBoy) throw new Error('No game is open.');
  return { game, gameBoy };
}

/**
 * What an export wrote into the page of one game. The site itself has none of it.
 * @type {Readonly<Partial<Record<'rom' | 'title' | 'saveId' | 'model' | 'palette' | 'leftOut' | 'credit' | 'link', string>>>}
 */
export const exported = { ...document.body.dataset };

/** Whether an --only-game export is without this. @param {'rewind' | 'states' | 'cheats'} name */
export const leftOut = (name) => Boolean(exported.leftOut?.includes(name));

export const DEMO_NAME = 'Dawn Dash';

/** @param {Game | null} game */
export const isDemo = (game) => game?.info.title === DEMO_NAME.toUpperCase();
