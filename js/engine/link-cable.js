// Two machines on a link cable. docs/api.md is its manual.

import { refusal } from '../common/refusal.js';
import {
  BEFORE_FRAME,
  check,
  core,
  heapView,
  MACHINE,
  machineOf,
  requireInteger,
  withBytes,
  withScratch,
} from './core.js';
import { checkedState, saveState } from './states.js';

/** @typedef {import('./game-boy.js').GameBoy} GameBoy */

/** Joins the link ports of two machines, and turns their infrared ports to face each other. */
export class LinkCable {
  #cable;
  #first;
  #second;

  /**
   * @param {GameBoy} first
   * @param {GameBoy} second
   */
  constructor(first, second) {
    if (first?.[MACHINE] === undefined || second?.[MACHINE] === undefined) {
      throw refusal('invalid-argument', 'A LinkCable joins two GameBoys.');
    }
    this.#first = first;
    this.#second = second;
    this.#cable = withScratch(4, (created) => {
      check(core.cable_create(machineOf(first), machineOf(second), created));
      return heapView().getUint32(created, true);
    });
  }

  /** Runs both machines until the first one ends a frame, and allocates nothing. */
  runFrame(draw = true) {
    const cable = this.#plugged();
    const first = machineOf(this.#first);
    const second = machineOf(this.#second);
    this.#first[BEFORE_FRAME]();
    this.#second[BEFORE_FRAME]();
    core.cable_run_frame(cable, first, second, !!draw);
  }

  /**
   * Runs both machines until the first one has ended `count` frames.
   * @param {number} [count]
   * @param {{ draw?: boolean }} [options]
   */
  runFrames(count = 1, options) {
    requireInteger(count, 'The number of frames', Number.MAX_SAFE_INTEGER);
    for (let frame = 0; frame < count; frame++) this.runFrame(options?.draw);
  }

  /**
   * Both machines and the cable, even in the middle of a byte.
   * @param {import('./states.js').SaveStateOptions} [options]
   */
  saveState(options) {
    return saveState(this.#plugged(), { bess: false, ...options }, core.cable_save_state);
  }

  /**
   * Takes what `saveState()` gave for the same games and models. A refusal changes nothing.
   * @param {ArrayBuffer | ArrayBufferView} state
   */
  loadState(state) {
    const cable = this.#plugged();
    withBytes(checkedState(state), (at, size) => check(core.cable_load_state(cable, at, size)));
  }

  #plugged() {
    if (!this.#cable) throw refusal('disposed', 'This LinkCable has been disposed.');
    machineOf(this.#first);
    machineOf(this.#second);
    return this.#cable;
  }

  /** Unplugs the cable. The machines live on, and may be disposed before or after it. */
  dispose() {
    core.cable_destroy(this.#cable);
    this.#cable = 0;
  }
}

/**
 * The state of one of the two machines, as a view into the state of a pair.
 * @param {Uint8Array} state
 * @param {number} index 0 or 1
 */
export function machineStateOf(state, index) {
  return withBytes(checkedState(state), (at, size) =>
    withScratch(8, (span) => {
      check(core.cable_state_span(at, size, index, span));
      const [start, length] = [0, 4].map((field) => heapView().getUint32(span + field, true));
      return state.subarray(start, start + length);
    }),
  );
}
