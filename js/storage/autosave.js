// Keeps one changing thing stored while a game is played: its battery save, or its resume point.
// Each round reads the store before it writes, and rounds go on when nothing changes. That one step
// retries a failure, notices another tab, and writes again what was cleared.
import { randomId, sameBytes } from '../common/bytes.js';
import { refusal } from '../common/refusal.js';
import {
  commit,
  covers,
  currentOf,
  descendsFrom,
  keepLoser,
  replayJournal,
  withParent,
} from './conflicts.js';
import { storeError } from './errors.js';
import { addToJournal, removeFromJournal } from './journal.js';

/**
 * @import { Location, Snapshot } from './conflicts.js'
 * @typedef {'empty' | 'pending' | 'stored' | 'failed' | 'superseded' | 'scratch'} SaveStatus
 */

/**
 * Fires `status` when that or `error` changes, `write` for each snapshot stored, and `create` for
 * one that found nothing there: the first, or the first after the store was cleared.
 */
export class Autosave extends EventTarget {
  /** @type {SaveStatus} */
  status = 'empty';
  /** Why the status is `failed`. @type {import('../common/refusal.js').Refusal | null} */
  error = null;
  /** The game began without knowing what was stored. With `superseded`: it has now been found. */
  unread = false;
  /** The last input in this tab, in Unix milliseconds; 0 if there was none. */
  playedAt = 0;

  /** Whether the machine has changed since the last snapshot. @protected */
  dirty = false;
  /** Whether it changes all the time. @protected */
  running = false;
  /** The newest snapshot: the one opened, or one taken since. @protected @type {Snapshot | null} */
  latest = null;
  /** This tab's snapshot as it was last seen in the store. @protected @type {Snapshot | null} */
  base = null;
  /** Go to the history before the next write. @protected @type {Snapshot[]} */
  checkpoints = [];

  #location;
  #roundMs;
  #writer = randomId();
  #sequence = 0;
  /** @type {Snapshot['lineage']} */
  #lineage = [];
  /** Input counts as later than this, even if the device's date was set back. */
  #openedPlayedAt = 0;
  #unstored = false;
  #journalRefused = false;
  #claiming = false;
  #closed = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** @type {Promise<unknown>} */
  #lastRound = Promise.resolve();
  /** @type {Promise<SaveStatus> | null} */
  #nextRound = null;
  #listeners = new AbortController();
  /** @type {BroadcastChannel | undefined} */
  #channel;

  /** @param {Location} location @param {number} roundMs the time between rounds */
  constructor(location, roundMs) {
    super();
    this.#location = location;
    this.#roundMs = roundMs;
  }

  /** When this tab's progress was stored, in Unix milliseconds. */
  get storedAt() {
    return this.base?.time ?? null;
  }

  /** Whether there is progress that no store has taken, and that closing would lose. */
  get atRisk() {
    return this.#unstored && this.#journalRefused && this.status !== 'pending';
  }

  /** Stores any change now. Never rejects. */
  flush() {
    this.capture();
    return this.refresh();
  }

  /** Compares this tab with the store now, without waiting to be told. Never rejects. */
  refresh() {
    this.#nextRound ??= this.#lastRound.then(() => this.#round());
    this.#lastRound = this.#nextRound;
    return this.#nextRound;
  }

  /** A flush that survives the page's end. */
  suspend() {
    const flushed = this.flush();
    this.#journal();
    return flushed;
  }

  /** Makes this tab's the stored one, whatever is there. That goes to the history for good. */
  keep() {
    this.dirty = true;
    this.playedAt = Date.now();
    this.#claiming = true;
    this.report('pending');
    this.capture();
    if (this.latest) this.#take(this.latest);
    return this.refresh();
  }

  /** Stores any change and lets go. The machine is last read before this returns. */
  close() {
    const flushed = this.suspend();
    this.#closed = true;
    clearTimeout(this.#timer);
    this.#listeners.abort();
    return flushed.finally(() => this.#channel?.close());
  }

  /** The machine as it is now. @protected @returns {{ bytes: Uint8Array } | null} */
  readMachine() {
    return null;
  }

  /** Whether this tab must leave the stored snapshot alone, however it is played. @protected */
  yields() {
    return this.unread;
  }

  /** Whether two snapshots differ in nothing that a user made. @protected @type {(a: Snapshot, b: Snapshot) => boolean} */
  isSameProgress(a, b) {
    return sameBytes(a.bytes, b.bytes);
  }

  /**
   * Never rejects: a store that cannot be read gives the status `failed`, and the game plays on.
   * @protected
   * @param {(found: Snapshot) => boolean} accept whether the game goes on from what was found
   */
  async load(accept) {
    const journal = this.#location.journal();
    const stored = await this.#location.read().catch((error) => {
      this.unread = true;
      this.report('failed', error);
      return null;
    });
    const found = currentOf(stored, journal);
    this.#openedPlayedAt = found?.playedAt ?? 0;
    const accepted = found && accept(found);
    if (accepted) this.#descendFrom(found);
    if (accepted) this.latest = found;
    if (found && !this.unread) {
      this.report(!accepted ? 'superseded' : found === stored ? 'stored' : 'pending');
    }
    if (journal.length || found || this.unread) {
      this.flushIn(journal.length && !this.unread ? 0 : this.#roundMs);
    }
  }

  /** @protected */
  listen() {
    const options = { signal: this.#listeners.signal };
    globalThis.addEventListener?.('pagehide', () => this.suspend(), options);
    globalThis.document?.addEventListener(
      'visibilitychange',
      () => (document.hidden ? this.suspend() : this.refresh()),
      options,
    );
    try {
      this.#channel = new BroadcastChannel(this.#location.name);
      this.#channel.addEventListener('message', () => this.refresh(), options);
    } catch {
      // Refused where cookies are. The next round finds out what other tabs wrote.
    }
  }

  /** @protected @param {number} delay */
  flushIn(delay) {
    clearTimeout(this.#timer);
    if (!this.#closed) this.#timer = setTimeout(() => this.flush(), delay);
  }

  /** Takes a snapshot if the machine has changed. @protected */
  capture() {
    if (!(this.dirty || this.running) || this.#closed || this.status === 'scratch') return;
    this.dirty = false;
    const contents = this.readMachine();
    if (contents && !sameBytes(contents.bytes, this.latest?.bytes)) this.#take(contents);
  }

  /** @protected @param {SaveStatus} status @param {unknown} [cause] */
  report(status, cause) {
    let error = status === 'failed' ? storeError(cause) : null;
    if (error && this.unread) {
      error = refusal(error.code, `What is stored could not be read. ${error.message}`, {
        cause: error,
      });
    }
    if (status === this.status && error?.message === this.error?.message) return;
    Object.assign(this, { status, error });
    this.dispatchEvent(new Event('status'));
  }

  /** @param {{ bytes: Uint8Array }} contents */
  #take(contents) {
    const inherited = Math.max(this.latest?.playedAt ?? 0, this.base?.playedAt ?? 0);
    const own = this.playedAt && Math.max(this.playedAt, this.#openedPlayedAt + 1);
    const playedAt = Math.max(own, inherited);
    this.#adopt({ ...contents, time: Date.now(), playedAt, played: own > 0 && own === playedAt });
  }

  /** Makes this tab the writer of a snapshot. @param {Omit<Snapshot, 'writer' | 'sequence' | 'lineage'>} snapshot */
  #adopt({ claim: _, ...snapshot }) {
    this.latest = { ...snapshot, writer: this.#writer, sequence: ++this.#sequence, lineage: [] };
    this.#unstored = true;
  }

  /** @param {Snapshot} parent */
  #descendFrom(parent) {
    this.base = parent;
    this.#lineage = withParent(this.#lineage, parent);
  }

  /** A snapshot of this tab's as the store is to judge it. @type {(snapshot: Snapshot) => Snapshot} */
  #offer(snapshot) {
    if (snapshot.writer !== this.#writer) return snapshot;
    return { ...snapshot, lineage: this.#lineage, yields: this.yields() };
  }

  /** Also what is thought to be stored, since the store may just have been cleared. */
  #journal() {
    if (!this.latest || this.status === 'scratch') return;
    const { name } = this.#location;
    const offer = this.#offer(this.latest);
    const entries = [...(this.#unstored ? this.checkpoints : []), offer];
    // Under this tab's name even if it only read the snapshot, whose writer may have a newer entry.
    const nameOf = (/** @type {Snapshot} */ entry) =>
      name + (entry === offer ? this.#writer : entry.writer);
    this.#journalRefused = !entries.every((entry) => addToJournal(nameOf(entry), entry));
    if (this.#journalRefused) return;
    // Where IndexedDB never works, the journal must not grow with each visit.
    for (const { entryName = '', ...entry } of this.#location.journal()) {
      if (entryName === nameOf(offer) || entry.keeping) continue;
      if (descendsFrom(offer, entry)) removeFromJournal(entryName, entry.sequence);
    }
  }

  async #round() {
    this.#nextRound = null;
    if (this.status === 'scratch') return this.status;
    try {
      await replayJournal(this.#location, this.#writer);
      const leads = await this.#reconcile(await this.#location.read());
      const waiting = this.dirty || this.#unstored || this.#claiming;
      if (!leads && !this.#claiming) this.report('superseded');
      else this.report(waiting ? 'pending' : this.latest ? 'stored' : 'empty');
    } catch (error) {
      if (this.#unstored) this.#journal();
      if (this.status !== 'superseded' || !this.yields()) this.report('failed', error);
    }
    // A change has set a timer of its own.
    if (!this.dirty && (this.running || this.status !== 'empty')) this.flushIn(this.#roundMs);
    return this.status;
  }

  /**
   * @param {Snapshot | null} stored
   * @returns {Promise<boolean>} false if the store goes on with another tab's progress
   */
  async #reconcile(stored) {
    const force = this.#claiming;
    const barred = !force && this.status === 'superseded' && this.yields();
    const foreign = stored !== null && !barred && !this.#recognise(stored);
    if (!barred && !foreign) this.unread = false;

    if (this.latest && !this.#unstored && !covers(stored, this.latest)) this.#adopt(this.latest);
    const mine = this.latest;
    let leads = !barred && !foreign;
    if (mine && !covers(stored, mine)) {
      await this.#keepCheckpoints();
      if (barred) await keepLoser(this.#location, this.#offer(mine));
      else leads = await this.#commit(mine, stored, force);
    } else if (!leads && this.playedAt) {
      // A tab that merely ran on from here does not stop one that is played in.
      leads = !this.yields() && (stored?.playedAt ?? 0) <= (this.base?.playedAt ?? 0);
      // The history should have it already, unless that was cleared.
      if (mine) await this.#location.keep(mine, { reason: 'played', keptAt: mine.time });
    }
    if (force) this.unread = this.#claiming = false;
    if (this.latest === mine) {
      this.#unstored = false;
      removeFromJournal(this.#location.name + this.#writer);
    }
    return leads || (force && !mine);
  }

  /** Whether the store holds nothing that this tab lacks. @param {Snapshot} stored */
  #recognise(stored) {
    const self = { writer: this.#writer, sequence: this.#sequence, lineage: this.#lineage };
    if (descendsFrom(self, stored)) return true;
    // Going back to what this tab began with is progress too, if it was the later input.
    const own = stored.playedAt > this.playedAt ? [this.latest] : [this.latest, this.base];
    const known = !stored.claim && own.some((mine) => mine && this.isSameProgress(mine, stored));
    if (known) this.#descendFrom(stored);
    return known;
  }

  async #keepCheckpoints() {
    while (this.checkpoints.length) {
      await keepLoser(this.#location, this.checkpoints[0]);
      removeFromJournal(this.#location.name + this.checkpoints.shift()?.writer);
    }
  }

  /** @type {(mine: Snapshot, stored: Snapshot | null, force: boolean) => Promise<boolean>} */
  async #commit(mine, stored, force) {
    const current = await commit(this.#location, this.#offer(mine), { stored, force });
    if (current?.writer !== this.#writer) return false;
    this.#descendFrom(current);
    this.#channel?.postMessage(null);
    if (!stored) this.dispatchEvent(new Event('create'));
    this.dispatchEvent(new Event('write'));
    return true;
  }
}
