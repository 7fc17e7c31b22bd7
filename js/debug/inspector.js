// Looks into a debugged machine, and changes it: memory by bank, code, the stack and variables.
// Reading has no side effect. A change made in the past forgets the future.
import { refusal } from '../common/refusal.js';
import { copyOut, requireInteger, withBytes, withScratch, withString } from '../engine/core.js';
import { answer, native, packPlace, withStrings } from './module.js';

/** @import { Instruction, Location, Place, StackFrame, Variable } from './types.js' */

export class Inspector extends EventTarget {
  /** @protected */
  pointer = 0;
  /** @protected */
  symbolsPointer = 0;

  /** @protected */
  alive() {
    return this.pointer;
  }

  /** @protected @param {Location} location */
  pack(location) {
    return packPlace(typeof location === 'string' ? this.locate(location) : location);
  }

  /**
   * A location's place, with its symbol and line. Text that means none is refused with
   * `bad-expression`.
   * @param {Location} location
   * @returns {Place & { length?: number }}
   */
  locate(location) {
    const pointer = this.alive();
    if (typeof location === 'string') {
      return withString(location, (at) => answer(native.locate(this.symbolsPointer, pointer, at)));
    }
    const packed = packPlace(location);
    const hasBank = typeof location === 'object' && (location.bank ?? null) !== null;
    const place = hasBank ? packed : native.place_now(pointer, packed & 0xffff);
    return answer(native.describe(this.symbolsPointer, place));
  }

  /** How many banks there are behind an address. @param {number} address @returns {number} */
  bankCount(address) {
    return native.bank_count(this.alive(), packPlace(address) & 0xffff);
  }

  /** Bytes from any bank, mapped or not. @param {Location} location */
  read(location, length = 1) {
    requireInteger(length, 'The length', 0x10000);
    const place = this.pack(location);
    return withScratch(length, (at) => {
      native.read(this.alive(), place, at, length);
      return copyOut(at, length);
    });
  }

  /**
   * Writes past every lock. An I/O register takes it as from the CPU. ROM is refused.
   * @param {Location} location
   * @param {number | ArrayLike<number>} bytes
   */
  poke(location, bytes) {
    const data = Uint8Array.from(typeof bytes === 'number' ? [bytes] : bytes);
    const place = this.pack(location);
    const written = withBytes(data, (at, size) => native.write(this.alive(), place, at, size));
    if (written < data.length) throw refusal('read-only', 'There is no RAM at that address.');
  }

  /**
   * `count` instructions from a place, after at most `before` that lead up to it.
   * @param {Location} location
   * @returns {Instruction[]}
   */
  disassemble(location = 'pc', { count = 16, before = 0 } = {}) {
    requireInteger(count, 'The number of instructions', 0x10000);
    requireInteger(before, 'The number of instructions before', 0x10000);
    return answer(native.disassemble(this.alive(), this.pack(location), before, count));
  }

  /** The running function first. Its index is the `level` below. @returns {StackFrame[]} */
  callStack() {
    return answer(native.call_stack(this.alive()));
  }

  /**
   * Evaluates as core/debug/expression.h describes: `hl`, `[wLives] + 1`, `cells[2].roof`. Refuses
   * with `bad-expression`.
   * @param {string} expression
   * @returns {Variable}
   */
  evaluate(expression, level = 0) {
    return withString(expression, (at) => answer(native.evaluate(this.alive(), at, level, false)));
  }

  /**
   * The members of a struct, the elements of an array, or what a pointer points to.
   * @param {string} expression
   * @returns {Variable[]}
   */
  parts(expression, level = 0) {
    return withString(expression, (at) => answer(native.evaluate(this.alive(), at, level, true)));
  }

  /**
   * Sets a register, a variable or a byte: `assign('pc', 'Main')`, `assign('status.hearts', 3)`.
   * @param {string} target
   * @param {string | number} value
   * @returns {Variable}
   */
  assign(target, value, level = 0) {
    return withStrings([target, String(value)], (to, from) =>
      answer(native.assign(this.alive(), to, from, level)),
    );
  }

  /** @returns {Variable[]} */
  locals(level = 0) {
    return answer(native.variables(this.alive(), level, true));
  }

  /** Those of C, statics too; without a .cdb, the labels in RAM. @returns {Variable[]} */
  globals(level = 0) {
    return answer(native.variables(this.alive(), level, false));
  }
}
