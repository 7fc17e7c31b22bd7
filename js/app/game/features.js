// How features plug into the page. Each has a folder whose feature.js is loaded before the first
// frame, so that file holds only its listeners and fetches everything else with import().
import { attempt } from '../ui/notices.js';

/**
 * @import { GameBoy } from '../../engine/index.js'
 * @import { Game } from './current.js'
 * @import { OpenOptions } from './open.js'
 *
 * @typedef {object} MenuItem
 * @property {string} label
 * @property {string} icon SVG path data: a line drawing on a 24 by 24 grid
 * @property {() => unknown} run the menu closes once this has settled
 * @property {boolean} [pressed] for an item that switches something on and off
 *
 * @typedef {object} Feature
 * @property {Record<string, () => unknown>} [commands] run by the toolbar button with that id, the
 *   bound control of that name, or another feature
 * @property {(game: Game) => Array<MenuItem | false>} [gameMenu] shown while a game is open
 * @property {() => Array<MenuItem | false>} [pageMenu] always shown
 * @property {() => unknown} [start] once, before any game
 * @property {() => unknown} [openFirstGame] at start-up, until a feature answers that it had one
 * @property {() => unknown} [ready] once the first game is open, or there was none
 * @property {(game: Game) => unknown} [leaving] before another game replaces this one. If it
 *   rejects, this one goes on.
 * @property {(game: Game, gameBoy: GameBoy, options: OpenOptions) => unknown} [prepare] awaited
 *   before the game's first frame
 * @property {(game: Game, options: OpenOptions) => unknown} [opened] once it is in the player
 * @property {(game: Game) => unknown} [changed] a state, a save or a reset changed the machine
 * @property {(game: Game) => unknown} [kept] a scratch game became the user's own
 * @property {(game: Game) => unknown} [missing] its progress was written to a store that had none:
 *   for the first time, or because the browser's data was cleared
 * @property {() => unknown} [flush] what is not yet stored is wanted there now
 * @property {(file: { name: string, bytes: Uint8Array }) => unknown} [takeFile] offered a file that
 *   is no game, patch, save or state, until a feature answers that it took it
 * @property {(files: Array<{ name: string, bytes: Uint8Array, archive?: string }>) => unknown} [takeSources]
 *   likewise offered symbols and source code, once the ROM that came with them is open
 */

/** In the order in which they are told, and listed in the menu. @type {readonly Feature[]} */
export let features = [];

/** Features that are off for now: out of the menu, and their commands refuse with this reason.
 * @type {Map<Feature, string>} */
export const suspended = new Map();

/** @param {Feature[]} list */
export function installFeatures(list) {
  features = list;
}

/**
 * Tells all features at once. The failure of one is reported, and stops no other.
 * @template {'start' | 'ready' | 'opened' | 'changed' | 'kept' | 'missing' | 'flush'} Name
 * @param {Name} name
 * @param {Parameters<NonNullable<Feature[Name]>>} details
 */
export const announce = (name, ...details) =>
  Promise.all(features.map((feature) => attempt(() => call(feature[name], details))));

/**
 * Asks one feature after another, until one gives a truthy answer.
 * @template {'openFirstGame' | 'takeFile' | 'takeSources'} Name
 * @param {Name} name
 * @param {Parameters<NonNullable<Feature[Name]>>} details
 */
export async function offer(name, ...details) {
  for (const feature of features) if (await call(feature[name], details)) return true;
  return false;
}

/** @type {(listener: Function | undefined, details: unknown[]) => unknown} */
const call = (listener, details) => listener?.(...details);

/** @param {string} name */
export function findCommand(name) {
  const feature = features.find(({ commands }) => commands?.[name]);
  if (!feature) return undefined;
  return () => {
    if (suspended.has(feature)) throw new Error(suspended.get(feature));
    return feature.commands?.[name]();
  };
}

/** @param {string} name */
export const runCommand = (name) => findCommand(name)?.();
