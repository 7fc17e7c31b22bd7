// A game's battery save, stored as it changes. Once another tab has saved, this one is `superseded`
// until the user chooses between them, since a game cannot take up another save as it runs.

import { randomId, sameBytes } from '../common/bytes.js';
import { optional } from '../common/optional.js';
import { Autosave } from './autosave.js';
import { replayJournal, toSnapshot } from './conflicts.js';
import { entryNames, journalledKeys, journalOf, readJournal, SAVE_JOURNAL } from './journal.js';
import { loadFileSystem, readSave, swapSave } from './save-folder.js';
import { keep, lastKeptFirst, list } from './store.js';

/**
 * @import { Location, Snapshot } from './conflicts.js'
 * @typedef {object} SaveSource
 * @property {() => Uint8Array | null} read the machine's .sav as it is now
 * @property {number} [ramSize] where its clock begins. A clock that merely ran on is no conflict.
 * @property {number} [clockSize]
 */

/** Long enough for a game to finish writing its save file. */
const SETTLE_MS = 100;
/** The pace for a game that writes all the time. */
const WRITE_INTERVAL_MS = 400;
const ROUND_MS = 2000;

/**
 * What a game's stored data is filed under: never its address or its title, which games share.
 * @param {{ hash: string, saveId?: string | null }} game
 */
export const saveKey = ({ hash, saveId }) => (saveId ? `id:${saveId}` : hash);

/** @param {string} key */
export const saveIdOf = (key) => key.match(/^id:(.*)/s)?.[1];

/** @type {(key: string) => Location} */
export const saveLocation = (key) => ({
  name: journalOf(SAVE_JOURNAL, key),
  read: () => readSave(key),
  swap: (next, expected) => swapSave(key, next, expected),
  keep: ({ bytes, time }, keeping) => keep('versions', { key, bytes, time }, keeping),
  journal: () =>
    // An entry of Dotclock 1.0 does not say whether its tab had read the stored save.
    readJournal(entryNames(journalOf(SAVE_JOURNAL, key))).map((entry) =>
      toSnapshot({ yields: !entry.lineage, ...entry }),
    ),
  versionIntervalMs: 10 * 60_000,
});

/** A save's history. @type {(key: string) => Promise<import('./store.js').HistoryRow[]>} */
export const listVersions = (key) => list('versions', key).then(lastKeptFirst);

export class BatterySave extends Autosave {
  /** @readonly @type {string} */
  key;
  /** @type {SaveSource | null} */
  #source = null;
  #capturedAt = -Infinity;

  /** Use {@link BatterySave.open}. @param {string} key */
  constructor(key) {
    super(saveLocation(key), ROUND_MS);
    this.key = key;
    this.addEventListener('write', askToPersist, { once: true });
  }

  /**
   * Never rejects: a store that cannot be read gives the status `failed`, and the game plays on.
   * @param {string} key from {@link saveKey}
   * @param {{ scratch?: boolean, battery?: boolean }} [options] A scratch save neither reads nor
   *   writes the store until `keep()`. Without a battery there is nothing to read.
   */
  static async open(key, { scratch = false, battery = true } = {}) {
    const save = new BatterySave(key);
    if (scratch) save.status = 'scratch';
    if (!battery) return save;
    if (!scratch) {
      await save.load(() => true);
      for (const other of journalledKeys(SAVE_JOURNAL)) {
        if (other !== key) replayJournal(saveLocation(other)).catch(() => {});
      }
    }
    save.listen();
    return save;
  }

  /** The newest .sav known. */
  get bytes() {
    return this.latest?.bytes ?? null;
  }

  /** @param {SaveSource} source */
  attach(source) {
    this.#source = source;
    if (source.read()) loadFileSystem().catch(() => {});
  }

  /** Says that the battery data has changed. Cheap enough for every frame. */
  changed() {
    if (this.dirty) return;
    this.dirty = true;
    if (this.status === 'scratch') return;
    this.flushIn(Math.max(SETTLE_MS, this.#capturedAt + WRITE_INTERVAL_MS - performance.now()));
    if (this.status === 'empty' || this.status === 'stored') this.report('pending');
  }

  /**
   * Keeps the machine's present save as a version. Call it before loading anything over it.
   * @param {{ pinned?: boolean }} [options] a pinned version is never thinned out
   */
  checkpoint({ pinned } = {}) {
    this.capture();
    const { latest } = this;
    if (!latest || (!pinned && sameBytes(latest.bytes, this.checkpoints.at(-1)?.bytes))) return;
    const keeping = { reason: /** @type {const} */ ('replaced'), pinned };
    this.checkpoints.push({ ...latest, writer: randomId(), lineage: [], keeping });
  }

  /** @override @protected */
  readMachine() {
    this.#capturedAt = performance.now();
    const bytes = this.#source?.read();
    return bytes ? { bytes } : null;
  }

  /** @override @protected */
  yields() {
    return this.unread || this.status === 'superseded';
  }

  /** @override @protected @type {(a: Snapshot, b: Snapshot) => boolean} */
  isSameProgress(a, b) {
    const start = this.#source?.ramSize || Infinity;
    const end = start + (this.#source?.clockSize ?? Infinity);
    return (
      sameBytes(a.bytes, b.bytes, start) && sameBytes(a.bytes.subarray(end), b.bytes.subarray(end))
    );
  }
}

/** @type {Promise<boolean> | undefined} */
let persisting;

/**
 * Asked once there is something to lose, since Firefox puts the question to the user.
 * @returns {Promise<boolean>} whether the browser promises to keep its storage
 */
export function askToPersist() {
  persisting ??= optional(() => navigator.storage.persist()).then(Boolean);
  return persisting;
}
