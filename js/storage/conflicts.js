// Decides which snapshot of a game's progress is the current one, when tabs, closed pages and
// backups each have their own. The one last played in wins, and the other goes to the history.
// Writes are compare-and-swap, so this needs no locks and holds over plain HTTP.
import { sameBytes } from '../common/bytes.js';
import { removeFromJournal } from './journal.js';

/**
 * @import { Keeping } from './store.js'
 *
 * @typedef {object} Snapshot A battery save or a resume point, at one moment.
 * @property {Uint8Array} bytes
 * @property {number} time Unix milliseconds
 * @property {string} writer random for each opening of a game
 * @property {number} sequence counts that writer's snapshots
 * @property {Array<[string, number]>} lineage the writers it descends from, with their sequences
 * @property {number} playedAt the last input that went into it
 * @property {boolean} [played] that input was in the writer's own tab
 * @property {boolean} [claim] the user chose it over another
 * @property {boolean} [yields] may replace nothing but what it descends from
 * @property {Keeping} [keeping] is only on its way to the history
 * @property {string} [entryName] its name in the journal, if it was read from there
 *
 * @typedef {object} Location Where one game's snapshots of one kind are stored.
 * @property {string} name begins the names of its journal entries
 * @property {() => Promise<Snapshot | null>} read
 * @property {(next: Snapshot, expected: Snapshot | null) => Promise<boolean>} swap writes only if
 *   `expected` is still what is stored
 * @property {(snapshot: Snapshot, keeping: Keeping) => Promise<void>} keep adds to the history
 * @property {() => Snapshot[]} journal oldest first
 * @property {number} [versionIntervalMs] how often ordinary play adds to the history
 */

/** A snapshot from further back than this counts as a conflict, which loses nothing. */
const MAX_LINEAGE = 32;

/** Fills in what Dotclock 1.0 did not record. @type {(stored: any) => Snapshot} */
export const toSnapshot = ({ base, ...stored }) => ({
  writer: `at-${stored.time}`,
  sequence: 0,
  lineage: base ? [[base.writer, base.sequence]] : [],
  playedAt: stored.time,
  ...stored,
});

/** @type {(a: Snapshot | null, b: Snapshot | null) => boolean} */
export const isSame = (a, b) => a?.writer === b?.writer && a?.sequence === b?.sequence;

/** @typedef {Pick<Snapshot, 'writer' | 'sequence' | 'lineage'>} Descent */

/** @type {(snapshot: Descent) => Snapshot['lineage']} */
const ancestry = ({ writer, sequence, lineage }) => [[writer, sequence], ...lineage];

/** Also true of a snapshot and itself. @type {(later: Descent, earlier: Snapshot) => boolean} */
export const descendsFrom = (later, earlier) =>
  ancestry(later).some(([writer, last]) => writer === earlier.writer && last >= earlier.sequence);

/** @type {(lineage: Snapshot['lineage'], parent: Snapshot) => Snapshot['lineage']} */
export function withParent(lineage, parent) {
  const last = new Map();
  for (const [writer, sequence] of [...ancestry(parent), ...lineage]) {
    last.set(writer, Math.max(sequence, last.get(writer) ?? 0));
  }
  return [...last].slice(0, MAX_LINEAGE);
}

/** Whether the store has no more need of a snapshot. @type {(stored: Snapshot | null, snapshot: Snapshot) => boolean} */
export const covers = (stored, snapshot) =>
  stored !== null &&
  (isSame(stored, snapshot)
    ? sameBytes(stored.bytes, snapshot.bytes)
    : descendsFrom(stored, snapshot));

/** @type {(snapshot: Snapshot, stored: Snapshot | null) => boolean} */
function wins(snapshot, stored) {
  if (snapshot.keeping) return false;
  if (!stored || descendsFrom(snapshot, stored)) return true;
  if (snapshot.yields) return false;
  const lead = snapshot.playedAt - stored.playedAt;
  return lead > 0 || (lead === 0 && snapshot.played === true);
}

/**
 * What will be current once the journal has been replayed.
 * @type {(stored: Snapshot | null, journal: Snapshot[]) => Snapshot | null}
 */
export const currentOf = (stored, journal) =>
  journal.reduce((best, next) => (!covers(best, next) && wins(next, best) ? next : best), stored);

/** Writes nothing, so it works on a full store. @param {Location} location */
export async function peek(location) {
  // The journal first: an entry leaves it only after it has reached the store.
  const journal = location.journal();
  return currentOf(await location.read(), journal);
}

/** A writer has one row for the snapshots it lost with. @type {(location: Location, snapshot: Snapshot) => Promise<void>} */
export const keepLoser = (location, snapshot) =>
  location.keep(snapshot, {
    id: snapshot.writer,
    reason: snapshot.played === false ? 'played' : 'conflict',
    ...snapshot.keeping,
  });

/**
 * Makes a snapshot the current one if it wins, and keeps whichever loses.
 * @param {Location} location
 * @param {Snapshot} snapshot
 * @param {{ stored?: Snapshot | null, force?: boolean }} [options] `stored` saves reading it again;
 *   `force` is the user's own choice
 * @returns {Promise<Snapshot | null>} the current one afterwards
 */
export async function commit(location, snapshot, { stored, force } = {}) {
  for (; ; stored = undefined) {
    if (stored === undefined) stored = await location.read();
    if (!snapshot.keeping && covers(stored, snapshot)) return stored;
    if (!force && !wins(snapshot, stored)) {
      await keepLoser(location, snapshot);
      return stored;
    }

    const { yields: _, entryName: __, ...next } = snapshot;
    if (stored) await keepReplaced(location, stored, snapshot, force);
    // Or an older tab would win next, and the tabs would replace each other's for ever.
    if (stored && stored.playedAt > next.playedAt) {
      Object.assign(next, { playedAt: stored.playedAt, played: false });
    }
    if (force) {
      next.claim = true;
      next.playedAt = Math.max(Date.now(), (stored?.playedAt ?? 0) + 1);
    }
    if (await location.swap(next, stored)) return next;
  }
}

/** @type {(location: Location, stored: Snapshot, next: Snapshot, force?: boolean) => Promise<void>} */
async function keepReplaced(location, stored, next, force) {
  if (sameBytes(stored.bytes, next.bytes)) return;
  if (force) return location.keep(stored, { reason: 'replaced', pinned: true });
  if (!descendsFrom(next, stored)) {
    return location.keep(stored, { id: stored.writer, reason: 'conflict' });
  }
  const interval = location.versionIntervalMs;
  if (!interval) return;
  const sameInterval = Math.floor(stored.time / interval) === Math.floor(next.time / interval);
  if (sameInterval && stored.writer === next.writer) return;
  // A routine version must never stand in the way of the save itself.
  await location.keep(stored, { reason: 'played' }).catch(() => {});
}

/**
 * Commits what other pages left in the journal.
 * @param {Location} location
 * @param {string} [except] a writer that sees to its own entry
 */
export async function replayJournal(location, except) {
  for (const { entryName = '', ...entry } of location.journal()) {
    if (entryName === location.name + except) continue;
    await commit(location, entry);
    removeFromJournal(entryName, entry.sequence);
  }
}
