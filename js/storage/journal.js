// Saves on their way to IDBFS, noted in localStorage. That is synchronous, so it works in a page
// that is closing and will never hear from IndexedDB again.
import { fromBase64, toBase64 } from '../common/bytes.js';

/**
 * @typedef {import('./save-folder.js').StoredSave & {
 *   base: import('./save-folder.js').SaveLabel | null }} JournalEntry
 * `base` is the stored save that this one grew from.
 */

const FORMAT_VERSION = 1;
const ROOT = 'dotclock.journal/';

/** @param {string} key */
const prefixOf = (key) => `${ROOT}${encodeURIComponent(key)}/`;

/** @param {string} prefix */
function namesUnder(prefix) {
  try {
    return Object.keys(localStorage).filter((name) => name.startsWith(prefix));
  } catch {
    return []; // A refused localStorage holds nothing.
  }
}

/**
 * @param {string} name
 * @param {{ bytes: Uint8Array } | null} record null takes the note back
 * @returns {boolean} whether localStorage took it
 */
export function writeNote(name, record) {
  try {
    const note = record && { ...record, version: FORMAT_VERSION, bytes: toBase64(record.bytes) };
    if (note) localStorage.setItem(name, JSON.stringify(note));
    else localStorage.removeItem(name);
    return true;
  } catch {
    return false;
  }
}

/** @param {string} name */
export function readNote(name) {
  try {
    const { version, bytes, ...record } = JSON.parse(localStorage.getItem(name) ?? '');
    return version === FORMAT_VERSION ? { ...record, bytes: fromBase64(bytes) } : null;
  } catch {
    return null;
  }
}

/** @type {(key: string, entry: JournalEntry) => boolean} */
export const writeJournal = (key, entry) => writeNote(prefixOf(key) + entry.writer, entry);

/** @type {(key: string, writer: string) => void} */
export const clearJournal = (key, writer) => writeNote(prefixOf(key) + writer, null);

/** Newest first. @type {(key: string) => JournalEntry[]} */
export const readJournal = (key) =>
  namesUnder(prefixOf(key))
    .flatMap((name) => readNote(name) ?? [])
    .sort((a, b) => b.time - a.time);

export const journalledKeys = () =>
  namesUnder(ROOT).map((name) => decodeURIComponent(name.split('/')[1]));
