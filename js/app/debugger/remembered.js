// What lasts through a reload of the tab, which is how a rebuilt ROM arrives. It is kept in
// sessionStorage, apart from all that the library stores.

/**
 * @typedef {import('../../debug/index.js').BreakpointOptions & { text?: string }} SavedBreakpoint
 *   `text` is the line of source that it was set on
 * @typedef {object} Remembered
 * @property {SavedBreakpoint[]} breakpoints
 * @property {string[]} expressions
 * @property {string[]} tabs the panels that were chosen, the latest last
 * @property {string[]} checksOff
 * @property {string[]} muted problems, by their kind and place
 * @property {boolean} stopsAtProblems
 * @property {boolean} stopsAtLdBB
 */

/** feature.js reads this one. */
const OPEN = 'dotclock-debugging';
const VERSION = 1;

/** Builds of one game share their save's id or their title. @param {import('../game/current.js').Game} game */
const keyOf = ({ saveId, info }) => `dotclock-debugger ${saveId ?? info.title}`;

/** @param {string} key @param {string | null} text */
function write(key, text) {
  try {
    if (text === null) sessionStorage.removeItem(key);
    else sessionStorage.setItem(key, text);
  } catch {
    // Without storage, it all lasts until the next reload.
  }
}

/** @param {boolean} isOpen */
export const rememberOpen = (isOpen) => write(OPEN, isOpen ? String(VERSION) : null);

/** @type {(game: import('../game/current.js').Game, remembered: Remembered) => void} */
export const remember = (game, remembered) =>
  write(keyOf(game), JSON.stringify({ ...remembered, version: VERSION }));

/** @param {import('../game/current.js').Game} game @returns {Remembered} */
export function recall(game) {
  const lists = { breakpoints: [], expressions: [], tabs: [], checksOff: [], muted: [] };
  const empty = { ...lists, stopsAtProblems: false, stopsAtLdBB: false };
  try {
    const stored = JSON.parse(sessionStorage.getItem(keyOf(game)) ?? '{}');
    return stored.version === VERSION ? { ...empty, ...stored } : empty;
  } catch {
    return empty;
  }
}

/** `hero.c:12` as its parts. @param {unknown} at */
export function parseLine(at) {
  const [, file, line] = (typeof at === 'string' && /^(.+\.\w+):(\d+)$/.exec(at)) || [];
  return file ? { file, line: Number(line) } : null;
}

/**
 * Where a line is after an edit: the nearest with the same text, or else where it was.
 * @param {string[]} lines @param {number} line from 1 @param {string} text trimmed
 */
export function followLine(lines, line, text) {
  const same = lines.flatMap((other, i) => (other.trim() === text ? i + 1 : []));
  return same.sort((a, b) => Math.abs(a - line) - Math.abs(b - line))[0] ?? line;
}
