// Snapshots on their way to the store, in localStorage. That is synchronous, so it works in a page
// that is closing and will never hear from IndexedDB again.
import { fromBase64, toBase64 } from '../common/bytes.js';

const FORMAT_VERSION = 1;

export const SAVE_JOURNAL = 'dotclock.journal';
export const RESUME_JOURNAL = 'dotclock.resume';

/** States are large, and must never crowd battery saves out. */
const MAX_RESUME_ENTRIES = 6;

/** What the names of a game's entries begin with. @type {(journal: string, key: string) => string} */
export const journalOf = (journal, key) => `${journal}/${encodeURIComponent(key)}/`;

/** @param {string} prefix */
export function entryNames(prefix) {
  try {
    return Object.keys(localStorage).filter((name) => name.startsWith(prefix));
  } catch {
    return []; // Nothing could be written to it either, and no entry is removed unread.
  }
}

/** The games that have entries. @param {string} journal */
export const journalledKeys = (journal) => [
  ...new Set(entryNames(`${journal}/`).map((name) => decodeURIComponent(name.split('/')[1]))),
];

/**
 * @param {string} name
 * @param {{ bytes: Uint8Array }} entry
 * @returns {boolean} whether localStorage took it
 */
export function addToJournal(name, entry) {
  const others = entryNames(RESUME_JOURNAL).filter((other) => other !== name);
  if (name.startsWith(RESUME_JOURNAL) && others.length >= MAX_RESUME_ENTRIES) return false;
  try {
    const bytes = toBase64(entry.bytes);
    localStorage.setItem(name, JSON.stringify({ ...entry, version: FORMAT_VERSION, bytes }));
    return true;
  } catch {
    return false;
  }
}

/** Leaves an entry whose writer has since gone past `sequence`. @param {string} name */
export function removeFromJournal(name, sequence = Infinity) {
  try {
    if (JSON.parse(localStorage.getItem(name) ?? '{}').sequence > sequence) return;
    localStorage.removeItem(name);
  } catch {
    // An entry that stays does no harm: its replay finds it stored.
  }
}

/** Oldest first. @type {(names: string[]) => any[]} */
export const readJournal = (names) =>
  names
    .flatMap((entryName) => {
      try {
        const { version, bytes, ...entry } = JSON.parse(localStorage.getItem(entryName) ?? '');
        return version === FORMAT_VERSION ? { ...entry, entryName, bytes: fromBase64(bytes) } : [];
      } catch {
        return [];
      }
    })
    .sort((a, b) => a.time - b.time);
