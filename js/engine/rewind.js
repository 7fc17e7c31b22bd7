// The recent past of one machine. docs/api.md is the manual.

import { refusal } from '../common/refusal.js';
import { check, core, heapView, machineOf, requireInteger, withScratch } from './core.js';

const DEFAULT_BYTES = 24_000_000;
const MOST_BYTES = 1 << 30;

export class Rewind {
  #gb;
  #pointer;

  /**
   * Takes its memory at once, and holds it until it is disposed.
   * @param {import('./game-boy.js').GameBoy} gb
   * @param {{ maxBytes?: number }} [options] 24 MB unless given
   */
  constructor(gb, { maxBytes = DEFAULT_BYTES } = {}) {
    const machine = machineOf(gb);
    requireInteger(maxBytes, 'The memory for rewinding', MOST_BYTES);
    this.#gb = gb;
    this.#pointer = withScratch(4, (created) => {
      check(core.rewind_create(machine, maxBytes, created));
      return heapView().getUint32(created, true);
    });
  }

  #alive() {
    if (!this.#pointer) throw refusal('disposed', 'This Rewind has been disposed.');
    machineOf(this.#gb);
    return this.#pointer;
  }

  /** Call between frames. It passes over frames if that is what it takes to keep 60 seconds. */
  record() {
    core.rewind_record(this.#alive());
  }

  /** Puts the machine and its picture back to the last record before now. False if there is none. */
  step() {
    return !!core.rewind_step(this.#alive());
  }

  /**
   * How far back the records reach.
   * @returns {number}
   */
  get seconds() {
    return core.rewind_seconds(this.#alive(), machineOf(this.#gb));
  }

  clear() {
    core.rewind_clear(this.#alive());
  }

  /** Frees the memory, before or after the machine is disposed. */
  dispose() {
    core.rewind_destroy(this.#pointer);
    this.#pointer = 0;
  }
}
