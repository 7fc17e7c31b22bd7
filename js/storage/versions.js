// Earlier versions of a battery save.
import { randomId, sameBytes } from '../common/bytes.js';
import { read, rowsOf, write } from './database.js';
import { result } from './indexed-db.js';

/**
 * @typedef {'played' | 'replaced' | 'conflict'} VersionReason
 * Play went on from it; something was loaded over it; or another tab's save won.
 * @typedef {{ key: string, id: string, time: number, reason: VersionReason, bytes: Uint8Array }} SaveVersion
 */

const RECENT_KEPT = 6;
const DAYS_KEPT = 6;
const DAY_MS = 86_400_000;

/** @param {SaveVersion[]} versions */
const newestFirst = (versions) => versions.sort((a, b) => b.time - a.time);

/**
 * Each reason keeps its newest few, and then one a day, so that neither a long evening of play
 * nor a run of state loads pushes out last week's save.
 * @param {SaveVersion[]} versions of one reason, newest first
 */
export function surplus(versions) {
  const days = new Set();
  return versions.slice(RECENT_KEPT).filter((version, index, older) => {
    const day = Math.floor(version.time / DAY_MS);
    const next = older[index + 1];
    if (next && Math.floor(next.time / DAY_MS) === day) return true;
    return days.add(day).size > DAYS_KEPT;
  });
}

/**
 * @param {string} key
 * @param {{ bytes: Uint8Array, time: number }} save
 * @param {VersionReason} reason
 * @param {string} [id] overwrites the version with this id
 */
export function keepVersion(key, { bytes, time }, reason, id = randomId()) {
  return write(['versions'], async (store) => {
    /** @type {SaveVersion[]} */
    const all = await result(store.getAll(rowsOf(key)));
    const others = all.filter((version) => version.reason === reason && version.id !== id);
    if (others.some((version) => sameBytes(version.bytes, bytes))) return;
    store.put({ key, id, time, reason, bytes });
    // The newcomer is never surplus, however old its time: it may be the only copy.
    for (const version of surplus(newestFirst(others))) store.delete([key, version.id]);
  });
}

/**
 * @param {string} key
 * @returns {Promise<SaveVersion[]>} newest first
 */
export const listVersions = (key) =>
  read(['versions'], (store) => result(store.getAll(rowsOf(key)))).then(newestFirst);
