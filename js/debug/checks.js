// The checks of core/debug/checks.h, and the problems that they have found.
import { refusal } from '../common/refusal.js';
import { answer, native } from './module.js';

/** @import { CheckKind, Problem } from './types.js' */

/** In the order of CheckKind in C. @type {readonly CheckKind[]} */
export const CHECK_KINDS = [
  'uninitialized-read',
  'locked-vram',
  'locked-oam',
  'locked-palette',
  'disabled-ram',
  'lcd-off-outside-vblank',
  'oam-bug',
  'dma-conflict',
  'illegal-opcode',
  'stack-overflow',
  'bank-switch-under-pc',
];

/** @param {Iterable<CheckKind>} kinds */
function maskOf(kinds) {
  return [...kinds].reduce((mask, kind) => {
    if (CHECK_KINDS.includes(kind)) return mask | (1 << CHECK_KINDS.indexOf(kind));
    throw refusal(
      'invalid-argument',
      `There is no check "${kind}". The checks: ${CHECK_KINDS.join(', ')}.`,
    );
  }, 0);
}

export class Checks {
  #pointer;

  /** @internal @param {() => number} pointer gives the `Debugger *` */
  constructor(pointer) {
    this.#pointer = pointer;
  }

  /**
   * Chooses the checks that run, which at first are all, and those that also stop the machine.
   * @param {{ enabled?: Iterable<CheckKind>, stopOn?: Iterable<CheckKind> }} kinds
   */
  set({ enabled = CHECK_KINDS, stopOn = [] }) {
    native.set_checks(this.#pointer(), maskOf(enabled), maskOf(stopOn));
  }

  /** The first thousand, in the order found. @returns {Problem[]} */
  problems() {
    return answer(native.problems(this.#pointer()));
  }

  /** A muted problem is still counted, but stops nothing. @param {number} id */
  mute(id, muted = true) {
    native.mute_problem(this.#pointer(), id, muted);
  }

  clear() {
    native.clear_problems(this.#pointer());
  }
}
