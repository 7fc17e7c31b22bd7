// Two machines on a link cable. docs/link-cable.md is its manual.

import { refusal } from '../common/refusal.js';
import {
  BEFORE_FRAME,
  check,
  core,
  heapView,
  MACHINE,
  machineOf,
  requireInteger,
  withScratch,
} from './core.js';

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
    if (!this.#cable) throw refusal('disposed', 'This LinkCable has been disposed.');
    const first = machineOf(this.#first);
    const second = machineOf(this.#second);
    this.#first[BEFORE_FRAME]();
    this.#second[BEFORE_FRAME]();
    core.cable_run_frame(this.#cable, first, second, !!draw);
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

  /** Unplugs the cable. The machines live on, and may be disposed before or after it. */
  dispose() {
    core.cable_destroy(this.#cable);
    this.#cable = 0;
  }
}
