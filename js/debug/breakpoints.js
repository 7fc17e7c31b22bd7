// A debugger's breakpoints, watches and log points. They are kept as they were given, and looked up
// again whenever the symbols change, so they follow their names across a rebuild.
import { refusal } from '../common/refusal.js';
import { answer, locationText, native, withStrings } from './module.js';

/** @import { Breakpoint, BreakpointOptions } from './types.js' */

const ACCESSES = { execute: 1, read: 2, write: 4, access: 6 };

export class Breakpoints {
  #pointer;
  /** @type {Map<number, Breakpoint>} */
  #all = new Map();
  #lastId = 0;

  /** @internal @param {() => number} pointer gives the `Debugger *` */
  constructor(pointer) {
    this.#pointer = pointer;
  }

  /** These can be stored as JSON, and given to another debugger's `add()`. */
  list() {
    return [...this.#all.values()];
  }

  /**
   * One that cannot be placed is still added, with its `error`.
   * @param {BreakpointOptions} options
   * @returns {Breakpoint}
   */
  add(options) {
    const breakpoint = this.#place({ ...options, id: ++this.#lastId });
    this.#all.set(breakpoint.id, breakpoint);
    return breakpoint;
  }

  /** @param {number} id @param {Partial<BreakpointOptions>} changes */
  update(id, changes) {
    const old = this.#all.get(id);
    if (!old) throw refusal('invalid-argument', `There is no breakpoint ${id}.`);
    this.#all.set(id, this.#place({ ...old, ...changes, id }));
    this.refresh();
    return /** @type {Breakpoint} */ (this.#all.get(id));
  }

  /** @param {...number} ids */
  remove(...ids) {
    for (const id of ids) this.#all.delete(id);
    this.refresh();
  }

  clear() {
    this.remove(...this.#all.keys());
  }

  /** @internal */
  refresh() {
    native.clear_breakpoints(this.#pointer());
    for (const [id, breakpoint] of this.#all) this.#all.set(id, this.#place(breakpoint));
  }

  /** @param {BreakpointOptions & { id: number }} options @returns {Breakpoint} */
  #place(options) {
    const { id, at, on = 'execute', length = 0, condition, log, enabled = true } = options;
    if (!Object.hasOwn(ACCESSES, on)) {
      throw refusal('invalid-argument', `A breakpoint is on ${Object.keys(ACCESSES).join(', ')}.`);
    }
    const pointer = this.#pointer();
    const texts = [locationText(at), condition?.trim() ?? '', log ?? ''];
    const base = { ...options, on, enabled };
    try {
      const place = withStrings(texts, (...strings) =>
        answer(native.add_breakpoint(pointer, id, ACCESSES[on], enabled, length, ...strings)),
      );
      return { ...base, place, error: null };
    } catch (error) {
      return { ...base, place: null, error: /** @type {Error} */ (error).message };
    }
  }
}
