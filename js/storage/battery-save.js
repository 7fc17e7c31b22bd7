// Keeps one game's battery save stored while it is played.
//
// Any number of tabs may open a game. The first to store a change owns it; the others become
// `superseded`, and what they do from then on is kept as a version instead. Ownership is decided
// inside the writing transaction, so it needs no locks and holds over plain HTTP.
import { randomId, sameBytes } from '../common/bytes.js';
import { storeError } from './errors.js';
import { clearJournal, readJournal, writeJournal } from './journal.js';
import { loadFileSystem, readSave, writeSave } from './save-folder.js';
import { keepVersion } from './versions.js';

/**
 * @import { SaveLabel, StoredSave } from './save-folder.js'
 * @typedef {'empty' | 'pending' | 'stored' | 'failed' | 'superseded' | 'scratch'} SaveStatus
 * @typedef {object} SaveSource
 * @property {() => Uint8Array | null} read the machine's .sav as it is now
 * @property {number} [ramSize] how much of it is RAM. A clock that merely ran on is no conflict.
 */

/** Long enough for a game to finish writing its save file. */
const SETTLE_MS = 100;
/** The pace for a game that writes all the time. */
const WRITE_INTERVAL_MS = 400;
const RETRY_MS = 2000;
const VERSION_INTERVAL_MS = 10 * 60_000;

/**
 * What a game's stored data is filed under: never its address or its title, which games share.
 * @param {{ hash: string, saveId?: string | null }} game
 */
export const saveKey = ({ hash, saveId }) => (saveId ? `id:${saveId}` : hash);

/** @param {string} key */
export const saveIdOf = (key) => key.match(/^id:(.*)/s)?.[1];

/**
 * Whether nobody but `writer` has stored anything since `base`.
 * @param {SaveLabel | null} stored
 * @param {{ base: SaveLabel | null, writer: string }} lineage
 */
const follows = (stored, { base, writer }) =>
  !stored ||
  stored.writer === writer ||
  (stored.writer === base?.writer && stored.sequence === base.sequence);

/** @type {(save: SaveLabel, stored: SaveLabel | null) => boolean} */
const hasLanded = (save, stored) =>
  stored?.writer === save.writer && stored.sequence >= save.sequence;

/**
 * The newest save of a game that need not be open, be it still in the journal.
 * @param {string} key
 * @returns {Promise<StoredSave | null>}
 */
export async function peekSave(key) {
  const stored = await readSave(key);
  return (
    readJournal(key).find((entry) => !hasLanded(entry, stored) && follows(stored, entry)) ?? stored
  );
}

/** Fires `status` when {@link BatterySave#status} changes, and `write` for each save stored. */
export class BatterySave extends EventTarget {
  /** @readonly @type {string} */
  key;
  /** The newest .sav known. @type {Uint8Array | null} */
  bytes = null;
  /** @type {SaveStatus} */
  status = 'empty';
  /** Why the status is `failed`. @type {import('../common/refusal.js').Refusal | null} */
  error = null;

  #writer = randomId();
  #sequence = 0;
  /** What this instance last saw in the store. @type {StoredSave | null} */
  #base = null;
  /** Captured and not yet stored. @type {StoredSave | null} */
  #unstored = null;
  /** Must be kept as versions before the next write. @type {StoredSave[]} */
  #checkpoints = [];
  /** Writers whose journal entries the next write makes needless. */
  #journalled = new Set();
  /** @type {SaveSource | null} */
  #source = null;
  #journalRefused = false;
  #dirty = false;
  #claiming = false;
  #closed = false;
  #writtenAt = -Infinity;
  #versionedAt = -Infinity;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #queue = Promise.resolve();
  #listeners = new AbortController();
  /** @type {BroadcastChannel | undefined} */
  #channel;

  /** Use {@link BatterySave.open}. @param {string} key */
  constructor(key) {
    super();
    this.key = key;
  }

  /**
   * Never rejects: a store that cannot be read gives the status `failed`, and the game plays on.
   * @param {string} key from {@link saveKey}
   * @param {{ scratch?: boolean, bytes?: Uint8Array | null }} [options] A scratch save starts as
   *   `bytes`, and neither reads nor writes the store until {@link BatterySave#keep}.
   */
  static async open(key, { scratch = false, bytes = null } = {}) {
    const save = new BatterySave(key);
    if (scratch) Object.assign(save, { status: 'scratch', bytes });
    else await save.#load();
    save.#listen();
    return save;
  }

  /**
   * Puts a save in place for a game that need not be open. What was there becomes a version.
   * @param {string} key
   * @param {{ bytes: Uint8Array, time: number }} replacement
   */
  static async replace(key, { bytes, time }) {
    const save = await BatterySave.open(key, { scratch: true, bytes });
    try {
      save.#claiming = true;
      await save.#write({ ...save.#label(bytes), time });
    } finally {
      await save.close();
    }
  }

  /** When the stored save was written, in Unix milliseconds. */
  get storedAt() {
    return this.#base?.time ?? null;
  }

  /** Whether there is progress that no store has taken, and that closing would lose. */
  get atRisk() {
    return this.#unstored !== null && this.#journalRefused && this.status !== 'pending';
  }

  /** @param {SaveSource} source */
  attach(source) {
    this.#source = source;
    if (source.read()) loadFileSystem().catch(() => {});
  }

  /** Says that the battery data has changed. Cheap enough for every frame. */
  changed() {
    this.#dirty = true;
    if (this.status === 'scratch' || this.#timer) return;
    if (this.status === 'empty' || this.status === 'stored') this.#report('pending');
    this.#flushIn(Math.max(SETTLE_MS, this.#writtenAt + WRITE_INTERVAL_MS - performance.now()));
  }

  /** Keeps the machine's present save as a version. Call it before loading anything over it. */
  checkpoint() {
    this.#capture();
    if (this.bytes && this.status !== 'scratch') this.#checkpoints.push(this.#label(this.bytes));
  }

  /** Stores any change now. Never rejects. @returns {Promise<SaveStatus>} */
  flush() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.status !== 'scratch') this.#capture();
    return this.#enqueue(() => this.#store());
  }

  /** Looks for another writer's save now, without waiting to be told. Never rejects. */
  refresh() {
    return this.#enqueue(() => this.#lookAtStore().catch(() => {}));
  }

  /** Makes this save the stored one, whatever is there. That becomes a version. */
  keep() {
    this.#dirty = true;
    this.#capture();
    if (this.bytes) this.#unstored = this.#label(this.bytes);
    this.#claiming = true;
    this.#report('pending');
    return this.flush();
  }

  /** Stores any change and lets go. The source is last read before this returns. */
  close() {
    const flushed = this.#flushForGood();
    this.#closed = true;
    this.#source = null;
    this.#listeners.abort();
    return flushed.finally(() => this.#channel?.close());
  }

  async #load() {
    try {
      this.#base = await readSave(this.key);
      this.bytes = this.#base?.bytes ?? null;
      if (this.bytes) this.status = 'stored';
    } catch (error) {
      this.#report('failed', error);
    }
    for (const entry of readJournal(this.key)) this.#recover(entry);
    if (this.#journalled.size) this.#flushIn(0);
  }

  /** @param {import('./journal.js').JournalEntry} entry */
  #recover(entry) {
    const stored = this.#base;
    if (hasLanded(entry, stored)) {
      clearJournal(this.key, entry.writer);
    } else if (!this.#unstored && follows(stored, entry)) {
      this.bytes = entry.bytes;
      this.#unstored = this.#label(entry.bytes);
      this.#journalled.add(entry.writer);
      if (!this.error) this.status = 'pending';
      else if (entry.base) this.#base = { ...entry.base, bytes: entry.bytes };
    } else {
      keepVersion(this.key, entry, 'conflict', entry.writer).then(
        () => clearJournal(this.key, entry.writer),
        () => {}, // It stays in the journal for the next time.
      );
    }
  }

  #listen() {
    const options = { signal: this.#listeners.signal };
    this.#channel = new BroadcastChannel(`dotclock.save/${this.key}`);
    this.#channel.addEventListener('message', () => this.refresh(), options);
    globalThis.addEventListener?.('pagehide', () => this.#flushForGood(), options);
    globalThis.document?.addEventListener(
      'visibilitychange',
      () => (document.hidden ? this.#flushForGood() : this.refresh()),
      options,
    );
  }

  /** A flush that survives the page's end. */
  #flushForGood() {
    const flushed = this.flush();
    this.#journal();
    return flushed;
  }

  #journal() {
    if (!this.#unstored) return;
    const base = this.#base && { ...this.#base, bytes: undefined };
    this.#journalRefused = !writeJournal(this.key, { ...this.#unstored, base });
    this.#journalled.add(this.#writer);
  }

  /** @param {number} delay */
  #flushIn(delay) {
    if (!this.#closed) this.#timer ??= setTimeout(() => this.flush(), delay);
  }

  /** @param {() => Promise<void>} task */
  #enqueue(task) {
    this.#queue = this.#queue.then(task);
    return this.#queue.then(() => this.status);
  }

  /** @param {Uint8Array} bytes @returns {StoredSave} */
  #label(bytes) {
    return { bytes, writer: this.#writer, sequence: ++this.#sequence, time: Date.now() };
  }

  #capture() {
    const bytes = this.#dirty && this.#source?.read();
    this.#dirty = false;
    if (!bytes || sameBytes(bytes, this.bytes)) return;
    this.bytes = bytes;
    this.#unstored = this.#label(bytes);
  }

  async #store() {
    const save = this.#unstored;
    try {
      if (save) await this.#put(save);
    } catch (error) {
      this.#journal();
      this.#flushIn(RETRY_MS);
      if (this.status !== 'superseded') this.#report('failed', error);
      return;
    }
    if (save) {
      if (this.#unstored === save) this.#unstored = null;
      const noted = this.#journalled.has(this.#writer);
      for (const writer of this.#journalled) clearJournal(this.key, writer);
      this.#journalled.clear();
      if (noted) this.#journal();
    }
    if (this.status === 'pending' || (save && this.status === 'failed')) {
      const settled = this.bytes ? 'stored' : 'empty';
      this.#report(this.#dirty || this.#unstored ? 'pending' : settled);
    }
  }

  /** @param {StoredSave} save */
  async #put(save) {
    this.#writtenAt = performance.now();
    while (this.status !== 'superseded') {
      try {
        return await this.#write(save);
      } catch (error) {
        if (storeError(error).code !== 'save-superseded') throw error;
        if (!this.#claiming) await this.#lookAtStore();
      }
    }
    await keepVersion(this.key, save, 'conflict', this.#writer);
  }

  /** @param {StoredSave} save */
  async #write(save) {
    const claim = this.#claiming;
    if (claim) {
      this.#base = await readSave(this.key);
      if (this.#base && !sameBytes(this.#base.bytes, save.bytes)) {
        await keepVersion(this.key, this.#base, 'replaced');
      }
    } else if (this.#base && performance.now() > this.#versionedAt + VERSION_INTERVAL_MS) {
      this.#versionedAt = performance.now();
      // A routine version must never stand in the way of the save itself.
      await keepVersion(this.key, this.#base, 'played').catch(() => {});
    }
    while (this.#checkpoints.length) {
      await keepVersion(this.key, this.#checkpoints[0], 'replaced');
      this.#checkpoints.shift();
    }
    const lineage = { base: this.#base, writer: this.#writer };
    await writeSave(this.key, { ...save, claim }, (stored) => follows(stored, lineage));
    this.#base = save;
    if (claim) this.#claiming = false;
    this.#channel?.postMessage(null);
    this.dispatchEvent(new Event('write'));
    askToPersist();
  }

  /** Finds out whether another writer has stored progress that this one lacks. */
  async #lookAtStore() {
    if (this.status === 'superseded' || this.status === 'scratch' || this.#claiming) return;
    const stored = await readSave(this.key);
    if (!stored || follows(stored, { base: this.#base, writer: this.#writer })) return;
    const ramSize = this.#source?.ramSize || Infinity;
    const known = [this.#base?.bytes, this.bytes].some((b) => sameBytes(b, stored.bytes, ramSize));
    if (known && !stored.claim) this.#base = stored;
    else this.#report('superseded');
  }

  /** @param {SaveStatus} status @param {unknown} [error] */
  #report(status, error) {
    this.error = status === 'failed' ? storeError(error) : null;
    if (status === this.status) return;
    this.status = status;
    this.dispatchEvent(new Event('status'));
  }
}

/** @type {Promise<boolean> | undefined} */
let persisting;

/**
 * Asked once there is something to lose, since Firefox puts the question to the player.
 * @returns {Promise<boolean>} whether the browser promises to keep its storage
 */
export function askToPersist() {
  persisting ??= (async () => navigator.storage.persist())().catch(() => false);
  return persisting;
}
