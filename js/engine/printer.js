// The Game Boy Printer. docs/api.md is its manual.

import { refusal } from '../common/refusal.js';
import { check, core, heap, heapView, MACHINE, machineOf, withScratch } from './core.js';

const PRINT_WIDTH = 160;

/**
 * @typedef {object} Print
 * @property {number} width always 160
 * @property {number} height margins included
 * @property {Uint8Array<ArrayBuffer>} pixels RGBA greys, the caller's to keep
 */

/** @param {Uint8Array} greys */
function toRgba(greys) {
  const pixels = new Uint8Array(greys.length * 4).fill(0xff);
  for (let at = 0; at < greys.length; at++) pixels.fill(greys[at], at * 4, at * 4 + 3);
  return pixels;
}

/** A printer in a machine's link port. It works whenever the machine runs. */
export class Printer {
  #printer;

  /** @param {import('./game-boy.js').GameBoy} gameBoy */
  constructor(gameBoy) {
    if (gameBoy?.[MACHINE] === undefined) {
      throw refusal('invalid-argument', 'A Printer plugs into a GameBoy.');
    }
    this.#printer = withScratch(4, (created) => {
      check(core.printer_create(machineOf(gameBoy), created));
      return heapView().getUint32(created, true);
    });
  }

  #alive() {
    if (!this.#printer) throw refusal('disposed', 'This Printer has been disposed.');
    return this.#printer;
  }

  /** Whether a picture is being received or printed. */
  get busy() {
    return core.printer_is_busy(this.#alive()) !== 0;
  }

  /**
   * The prints that a bottom margin has finished since the last call, oldest first.
   * @param {{ tearOff?: boolean }} [options] `tearOff` also takes a print that has none yet
   * @returns {Print[]}
   */
  takePrints(options) {
    const printer = this.#alive();
    if (options?.tearOff) core.printer_tear_off(printer);
    return withScratch(4, (greysAt) => {
      const prints = [];
      for (;;) {
        const height = core.printer_take_print(printer, greysAt);
        if (!height) return prints;
        const start = heapView().getUint32(greysAt, true);
        const pixels = toRgba(heap().subarray(start, start + PRINT_WIDTH * height));
        prints.push({ width: PRINT_WIDTH, height, pixels });
      }
    });
  }

  /** Unplugs the printer, with any print still in it. The machine lives on. */
  dispose() {
    core.printer_destroy(this.#printer);
    this.#printer = 0;
  }
}
