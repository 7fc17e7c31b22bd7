// Where a game was left on one model, as a state that is stored as it runs. Unlike a battery save
// it asks no questions: the tab last played in has it.

import { crc32 } from '../common/bytes.js';
import { Autosave } from './autosave.js';
import { isSame, replayJournal, toSnapshot } from './conflicts.js';
import { result } from './indexed-db.js';
import { entryNames, journalOf, RESUME_JOURNAL, readJournal } from './journal.js';
import { get, keep, write } from './store.js';

/**
 * @import { BatterySave } from './battery-save.js'
 * @import { Location } from './conflicts.js'
 *
 * @typedef {object} StoredState
 * @property {string} key
 * @property {string} slot "1" and up, or a name
 * @property {string} hash of the ROM that it was made with
 * @property {string} model
 * @property {number} time Unix milliseconds
 * @property {Uint8Array} bytes
 * @property {Uint8Array} [thumbnail] PNG
 * @property {number} [ramCrc] CRC-32 of the battery RAM inside it
 * @property {string} [from] in the history: the slot that it was in
 *
 * @typedef {object} Machine what is needed of a `GameBoy`
 * @property {string} model
 * @property {(options: { ramOnly: boolean }) => Uint8Array | null} batterySave
 * @property {(options: { bess: boolean }) => Uint8Array} saveState
 * @property {(state: Uint8Array, options: { keepBattery: boolean }) => void} loadState
 */

/** The most that a browser which is killed loses of a game without a battery. */
const ROUND_MS = 5000;
const FIRST_ROUND_MS = 2000;

/** @param {string} model */
export const resumeSlot = (model) => `resume-${model}`;

/** @param {Machine} machine */
const ramCrcOf = (machine) => crc32(machine.batterySave({ ramOnly: true }) ?? new Uint8Array());

/** @type {(game: { key: string, hash: string }, machine: Machine, slot: string) => StoredState} */
export const captureState = ({ key, hash }, machine, slot) => ({
  key,
  slot,
  hash,
  model: machine.model,
  time: Date.now(),
  bytes: machine.saveState({ bess: false }),
  ramCrc: ramCrcOf(machine),
});

/** A state without what tabs tell each other. @type {(state: any) => StoredState} */
export const toHistory = ({
  key,
  slot,
  hash,
  model,
  time,
  bytes,
  thumbnail,
  ramCrc,
  from = slot,
}) => ({
  ...{ key, slot, hash, model, time, bytes, thumbnail, ramCrc, from },
});

/** @type {(key: string, slot: string) => Location} */
export function resumeLocation(key, slot) {
  const name = `${journalOf(RESUME_JOURNAL, key)}${slot}/`;
  const parse = (/** @type {unknown} */ row) => (row ? toSnapshot(row) : null);
  return {
    name,
    read: () => get('states', [key, slot]).then(parse),
    swap: (next, expected) =>
      write(['states'], async (store) => {
        const unchanged = isSame(parse(await result(store.get([key, slot]))), expected);
        if (unchanged) store.put(next);
        return unchanged;
      }),
    keep: (snapshot, keeping) => keep('states', toHistory(snapshot), keeping),
    journal: () =>
      // Dotclock 1.0 had one entry for all games, under the journal's bare name.
      readJournal([RESUME_JOURNAL, ...entryNames(name)])
        .filter((entry) => entry.key === key && entry.slot === slot)
        .map(toSnapshot),
  };
}

/** The key and slot of each resume point that waits in the journal. @returns {StoredState[]} */
export const journalledResumePoints = () => readJournal(entryNames(RESUME_JOURNAL));

export class ResumePoint extends Autosave {
  /** How the game began, if it had been left somewhere.
   * @type {'resumed' | 'outdated' | 'unusable' | undefined} */
  outcome;
  /** Where that was. @type {StoredState | undefined} */
  found;

  #game;
  #save;

  /**
   * Use {@link ResumePoint.open}.
   * @param {{ key: string, hash: string }} game @param {Machine} machine @param {BatterySave} save
   */
  constructor(game, machine, save) {
    super(resumeLocation(game.key, resumeSlot(machine.model)), ROUND_MS);
    this.#game = game;
    /** @readonly */
    this.machine = machine;
    this.#save = save;
  }

  /**
   * Takes a machine that has just been given its battery save to where it was left. Never rejects.
   * @param {{ key: string, hash: string }} game @param {Machine} machine @param {BatterySave} save
   * @param {{ resume?: boolean }} [options] false leaves the machine as it is
   */
  static async open(game, machine, save, { resume = true } = {}) {
    const point = new ResumePoint(game, machine, save);
    if (save.status === 'scratch') point.status = 'scratch';
    else await point.load((found) => resume && point.#resume(/** @type {any} */ (found)));
    point.listen();
    return point;
  }

  /** Stores what closed pages left of other games. Never rejects. */
  static async replayJournal() {
    for (const { key, slot } of journalledResumePoints()) {
      await replayJournal(resumeLocation(key, slot)).catch(() => {});
    }
  }

  /** @param {boolean} running */
  setRunning(running) {
    if (running === this.running) return;
    this.dirty = true;
    this.running = running;
    if (running) this.flushIn(FIRST_ROUND_MS);
    else this.flush();
  }

  /** Says that the machine was changed while it may be paused. */
  changed() {
    this.dirty = true;
    return this.flush();
  }

  /** Closes without reading the machine, which has been freed. */
  abandon() {
    this.dirty = this.running = false;
    return this.close();
  }

  /** @override @protected */
  capture() {
    this.playedAt = Math.max(this.playedAt, this.#save.playedAt);
    super.capture();
  }

  /** @override @protected */
  readMachine() {
    // A game that only ran by itself is not worth a row in the history.
    if (!this.playedAt && (this.status === 'superseded' || this.yields())) return null;
    return captureState(this.#game, this.machine, resumeSlot(this.machine.model));
  }

  /** A state is of no use beside another battery save than its own. @override @protected */
  yields() {
    return this.unread || this.#save.unread || this.#save.status === 'superseded';
  }

  /** @param {StoredState} state */
  #resume(state) {
    if (state.hash !== this.#game.hash) return false;
    this.found = state;
    // The game would still remember the save that it had then, and could write it over this one.
    this.outcome = state.ramCrc === ramCrcOf(this.machine) ? 'resumed' : 'outdated';
    try {
      // The RAM is the same, but the cartridge's clock has run on since.
      if (this.outcome === 'resumed') this.machine.loadState(state.bytes, { keepBattery: true });
    } catch {
      this.outcome = 'unusable';
    }
    return this.outcome === 'resumed';
  }
}
