// The one store for all that a user would miss, and its one rule:
//
// - What was not read is never overwritten. A read gives nothing only if nothing is there, and
//   rejects if it fails. Every write looks at what it replaces, inside its own transaction.
// - What is replaced is kept, in the game's history.
// - A tab that was not played in never wins (conflicts.js).
// - "Saved" is true when it is shown: it follows a commit, and is checked again and again.
//
// Progress is of two kinds. What the user stores by hand (slots.js, cheats.js, library.js,
// boot-roms.js) is one transaction here. What changes all the time (battery-save.js,
// resume-point.js) is an Autosave, which takes snapshots and offers them to the store; one that
// cannot get through in time waits in journal.js. merge.js adds another library by the same rule.
//
// This file is the IndexedDB database. Only the current battery save is elsewhere, in IDBFS
// (save-folder.js). docs/formats.md has the formats.
import { randomId, sameBytes } from '../common/bytes.js';
import { result, transact, withDatabase } from './indexed-db.js';

/** @typedef {'games'|'roms'|'covers'|'states'|'versions'|'gameData'|'bootRoms'} Table */

const SCHEMA = {
  name: 'dotclock',
  version: 1,
  /** @param {IDBDatabase} db */
  create(db) {
    db.createObjectStore('games', { keyPath: 'key' }).createIndex('playedAt', 'playedAt');
    db.createObjectStore('roms');
    db.createObjectStore('covers');
    db.createObjectStore('states', { keyPath: ['key', 'slot'] });
    db.createObjectStore('versions', { keyPath: ['key', 'id'] });
    db.createObjectStore('gameData', { keyPath: ['key', 'name'] });
    db.createObjectStore('bootRoms');
  },
};

/**
 * @param {IDBTransactionMode} mode
 * @returns {<T>(tables: Table[], work: (...stores: IDBObjectStore[]) => T | Promise<T>) => Promise<T>}
 */
const transactor = (mode) => (tables, work) =>
  withDatabase(SCHEMA, (db) => transact(db, tables, mode, work));

export const read = transactor('readonly');
export const write = transactor('readwrite');

/** @type {(table: Table, id: IDBValidKey) => Promise<any>} */
export const get = (table, id) => read([table], (store) => result(store.get(id)));

/** A game's rows, in a table whose keys are [key, name]. @param {string} key */
export const rowsOf = (key, prefix = '') =>
  IDBKeyRange.bound([key, prefix], [key, `${prefix}\uffff`]);

/** @type {(table: Table, key: string) => Promise<any[]>} */
export const list = (table, key) => read([table], (store) => result(store.getAll(rowsOf(key))));

/**
 * Why a save or a state is in the history.
 * @typedef {object} Keeping
 * @property {'played' | 'replaced' | 'conflict'} reason Play went on from it; something was loaded
 *   over it; or another tab's won.
 * @property {boolean} [pinned] is never thinned out
 * @property {number} [keptAt] when it entered the history: now, unless it comes from another library
 * @property {string} [id] takes the place of the older row with this id
 *
 * @typedef {{ key: string, bytes: Uint8Array, time: number }} Keepable
 * @typedef {Keepable & Keeping} HistoryRow
 */

/** The history of states shares their table, under slots that begin with this. */
export const HISTORY_SLOT = 'kept-';

const RECENT_KEPT = 6;
const DAYS_KEPT = 6;
const DAY_MS = 86_400_000;

/** @typedef {{ time: number, keptAt?: number }} Dated */

/** @param {Dated} row */
const dateKept = (row) => row.keptAt ?? row.time;

/** @template {Dated} Row @param {Row[]} rows */
export const lastKeptFirst = (rows) => rows.sort((a, b) => dateKept(b) - dateKept(a));

/**
 * What thinning drops. The newest few stay, and then the first of each day, so that neither a long
 * evening of play nor a run of state loads pushes out last week's save.
 * @param {HistoryRow[]} rows of one reason
 */
function surplus(rows) {
  const dayOf = (/** @type {HistoryRow} */ row) => row && Math.floor(dateKept(row) / DAY_MS);
  const days = new Set();
  return lastKeptFirst(rows)
    .slice(RECENT_KEPT)
    .filter(
      (row, i, all) => dayOf(row) === dayOf(all[i + 1]) || days.add(dayOf(row)).size > DAYS_KEPT,
    );
}

/**
 * Adds to a game's history, as part of a transaction.
 * @param {IDBObjectStore} store `versions` for a battery save, `states` for a state
 * @param {Keepable} value
 * @param {Keeping} keeping
 */
export async function keepIn(store, value, { id = randomId(), reason, pinned, keptAt }) {
  const [field, prefix] = store.name === 'states' ? ['slot', HISTORY_SLOT] : ['id', ''];
  const { key, bytes, time } = value;
  const row = { ...value, [field]: prefix + id, reason, pinned, keptAt: keptAt ?? Date.now() };
  const previous = await result(store.get([key, prefix + id]));
  if (previous && (previous.time > time || sameBytes(previous.bytes, bytes))) return;

  /** @type {Array<HistoryRow & Record<string, any>>} */
  const all = await result(store.getAll(rowsOf(key, prefix)));
  const twins = all.filter((old) => sameBytes(old.bytes, bytes));
  if (twins.some((old) => old.pinned) || (twins.length && keptAt && !pinned)) return;
  const rivals = all.filter(
    (old) => old.reason === reason && !old.pinned && old[field] !== prefix + id,
  );
  // Rows from another library push nothing out.
  const dropped = keptAt ? [] : surplus(rivals.filter((old) => !twins.includes(old)));
  for (const old of rivals) {
    if (twins.includes(old) || dropped.includes(old)) store.delete([key, old[field]]);
  }
  store.put(row);
}

/** @type {(table: 'versions' | 'states', value: Keepable, keeping: Keeping) => Promise<void>} */
export const keep = (table, value, keeping) =>
  write([table], (store) => keepIn(store, value, keeping));
