// A game's save states. What a slot held moves to its undo slot, and from there to the history.
import { result } from './indexed-db.js';
import { toHistory } from './resume-point.js';
import { get, keepIn, list, write } from './store.js';

/** @import { StoredState } from './resume-point.js' */

/** The moment before the last load, import or reset. */
export const BEFORE_LOAD = 'before-load';

/** Holds what a slot held before it was last saved to. @param {string} slot */
export const undoSlot = (slot) => `${slot}-undo`;

export class Slots {
  #key;
  /** In place of the store, for a game that must not touch it. @type {Map<string, StoredState> | null} */
  #scratch;

  /** @param {string} key @param {{ scratch?: boolean }} [options] */
  constructor(key, { scratch = false } = {}) {
    this.#key = key;
    this.#scratch = scratch ? new Map() : null;
  }

  /** @type {(slot: string) => Promise<StoredState | undefined>} */
  async get(slot) {
    return this.#scratch ? this.#scratch.get(slot) : get('states', [this.#key, slot]);
  }

  /** With the resume points and the history. @returns {Promise<StoredState[]>} */
  async list() {
    return this.#scratch ? [...this.#scratch.values()] : list('states', this.#key);
  }

  /** @param {StoredState} state */
  save(state) {
    const { slot } = state;
    return this.#update(slot === BEFORE_LOAD ? [slot] : [slot, undoSlot(slot)], ([old]) => [
      state,
      old,
    ]);
  }

  /** Swaps a slot with what it held before, so that a second undo is a redo. @param {string} slot */
  undo(slot) {
    return this.#update([slot, undoSlot(slot)], ([now, before]) => [before, now]);
  }

  /** Moves a scratch game's states to the store. */
  async keep() {
    const states = await this.list();
    if (!this.#scratch) return;
    const stored = new Slots(this.#key);
    for (const state of states) if (!state.slot.endsWith(undoSlot(''))) await stored.save(state);
    this.#scratch = null;
  }

  /**
   * @param {string[]} slots
   * @param {(held: Array<StoredState | undefined>) => Array<StoredState | undefined>} change
   */
  async #update(slots, change) {
    const scratch = this.#scratch;
    if (scratch) {
      const next = change(slots.map((slot) => scratch.get(slot)));
      for (const [i, slot] of slots.entries()) {
        if (next[i]) scratch.set(slot, { ...next[i], slot });
        else scratch.delete(slot);
      }
      return;
    }
    await write(['states'], async (store) => {
      const held = await Promise.all(slots.map((slot) => result(store.get([this.#key, slot]))));
      const next = change(held).slice(0, slots.length);
      for (const [i, slot] of slots.entries()) {
        if (held[i] && !next.includes(held[i])) {
          const reason = slot === BEFORE_LOAD ? 'played' : 'replaced';
          await keepIn(store, toHistory(held[i]), { reason });
        }
        if (next[i]) store.put({ ...next[i], slot });
        else store.delete([this.#key, slot]);
      }
    });
  }
}
