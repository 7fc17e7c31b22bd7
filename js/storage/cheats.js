// A game's cheats. A write says what the list was changed from, so that it leaves alone the cheats
// that its tab never saw: another tab's, or all of them after a failed read.
import { isNewerThan, tooNew } from './errors.js';
import { result } from './indexed-db.js';
import { get, write } from './store.js';

/** @typedef {{ name: string, code: string, enabled: boolean }} Cheat */

const FORMAT_VERSION = 1;
export const CHEATS = 'cheats';

/** What is stored may have come from anyone's backup. @type {(value: any) => Cheat[]} */
export function parseCheats(value) {
  if (isNewerThan(value, FORMAT_VERSION)) throw tooNew("This game's list of cheats");
  return (Array.isArray(value?.cheats) ? value.cheats : [])
    .filter((/** @type {any} */ cheat) => typeof cheat?.code === 'string')
    .map((/** @type {any} */ { name, code, enabled }) => ({
      name: typeof name === 'string' ? name : code,
      code,
      enabled: enabled === true,
    }));
}

/** @param {string} key */
export const readCheats = async (key) => parseCheats((await get('gameData', [key, CHEATS]))?.value);

/** @type {(key: string, change: (stored: Cheat[]) => Cheat[]) => Promise<Cheat[]>} */
export const updateCheats = (key, change) =>
  write(['gameData'], async (store) => {
    const cheats = change(parseCheats((await result(store.get([key, CHEATS])))?.value));
    store.put({ key, name: CHEATS, value: { version: FORMAT_VERSION, cheats } });
    return cheats;
  });

/** Those of `cheats` whose codes are not among `others`. @type {(cheats: Cheat[], others: Cheat[]) => Cheat[]} */
export function cheatsNotIn(cheats, others) {
  const codes = new Set(others.map(({ code }) => code));
  return cheats.filter(({ code }) => !codes.has(code));
}

/** @type {(key: string, before: Cheat[], after: Cheat[]) => Promise<Cheat[]>} */
export const writeCheats = (key, before, after) =>
  updateCheats(key, (stored) => [...after, ...cheatsNotIn(stored, [...before, ...after])]);
