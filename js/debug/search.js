// Narrows RAM down to the bytes that hold something, such as the number of lives.
import { hex } from '../common/hex.js';
import { refusal } from '../common/refusal.js';
import { core } from '../engine/core.js';
import { answer, native, packPlace } from './module.js';

/** @import { Location, Place } from './types.js' */

const COMPARISONS = /** @type {const} */ (['equal', 'unequal', 'greater', 'less', 'changed-by']);
const WITH_PREVIOUS = -0x10000;

export class MemorySearch {
  #pointer;
  #search = 0;
  #size = 1;

  /** @internal @param {() => number} pointer gives the `Debugger *` */
  constructor(pointer) {
    this.#pointer = pointer;
  }

  /**
   * Begins with all of work RAM, high RAM and the cartridge's RAM, in every bank.
   * @param {{ size?: 1 | 2 }} [options] the bytes of a value, the low one first
   * @returns {number} how many candidates there are
   */
  start({ size = 1 } = {}) {
    this.end();
    this.#size = size === 2 ? 2 : 1;
    this.#search = native.search_create(this.#pointer(), this.#size) || answer(0);
    return native.search_count(this.#search);
  }

  /**
   * Keeps the candidates whose value now compares so with `number`, or without one with their value
   * at the last narrowing.
   * @param {typeof COMPARISONS[number]} comparison
   * @param {number} [number]
   * @returns {number} how many are left
   */
  narrow(comparison, number) {
    const index = COMPARISONS.indexOf(comparison);
    const isValid = number === undefined ? comparison !== 'changed-by' : Number.isInteger(number);
    if (index < 0 || !isValid) {
      throw refusal(
        'invalid-argument',
        `Compare by ${COMPARISONS.join(', ')}, with a whole number.`,
      );
    }
    if (!this.#search) this.start();
    const other = number === undefined ? WITH_PREVIOUS : number & 0xffff;
    return native.search_narrow(this.#pointer(), this.#search, index, other);
  }

  /** @returns {(Place & { value: number, previous: number })[]} */
  results(most = 100) {
    return this.#search ? answer(native.search_results(this.#pointer(), this.#search, most)) : [];
  }

  /**
   * The GameShark codes that hold a result at a value, as `gb.cheats.set()` takes them.
   * @param {Exclude<Location, string | number>} place
   * @param {number} value
   */
  cheat(place, value) {
    return Array.from({ length: this.#size }, (_, i) => {
      const code = native.search_cheat(
        this.#pointer(),
        packPlace(place) + i,
        (value >> (8 * i)) & 0xff,
      );
      return hex(code >>> 0, 8);
    });
  }

  end() {
    core.release(this.#search);
    this.#search = 0;
  }
}
