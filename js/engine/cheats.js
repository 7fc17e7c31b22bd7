// Game Genie and GameShark codes.

import { refusal } from '../common/refusal.js';
import {
  check,
  copyOut,
  core,
  loadCore,
  machineOf,
  readNumbers,
  readString,
  withString,
} from './core.js';

const QUOTED_BYTES = 40;

/**
 * The codes in `text`, which the core also keeps until the next call.
 * @internal
 * @param {string} text
 * @param {boolean} [amongShark] it comes from a file with GameShark codes
 */
export function parse(text, amongShark = false) {
  if (typeof text !== 'string') throw refusal('invalid-argument', 'A cheat code must be a string.');
  return withString(text, (textAt, size) => {
    const result = core.parse_cheats(textAt, size, amongShark);
    const [count, refusedAt, refusedSize] = readNumbers(core.parsed_cheats());
    try {
      check(result);
    } catch (/** @type {any} */ error) {
      const quoted = copyOut(textAt + refusedAt, Math.min(refusedSize, QUOTED_BYTES));
      const part = new TextDecoder().decode(quoted).trim();
      if (part) error.message = `“${part.replace(/\p{C}/gu, '?')}”: ${error.message}`;
      throw error;
    }
    return Array.from({ length: count }, (_, i) => readString(core.parsed_cheat(i)));
  });
}

/**
 * The codes in `text`, each in its usual spelling. A bad one is refused with the reason.
 * @param {string} text
 */
export const parseCheats = (text) => loadCore().then(() => parse(text));

/** The codes that are on in one machine. They outlast a reset, and are no part of a state. */
export class Cheats {
  #gb;
  /** @type {string[]} */
  #codes = [];

  /**
   * @internal
   * @param {Parameters<typeof machineOf>[0]} gb
   */
  constructor(gb) {
    this.#gb = gb;
  }

  /** The codes that are on, each in its usual spelling. */
  get codes() {
    return [...this.#codes];
  }

  /**
   * Switches on these codes and no others. If one is refused, nothing changes.
   * @param {string | string[]} codes
   */
  set(codes) {
    const machine = machineOf(this.#gb);
    const text = Array.isArray(codes) ? codes.join('\n') : codes;
    this.#codes = text === '' ? [] : parse(text);
    core.set_cheats(machine, this.#codes.length > 0);
  }

  /** Switches every code off. */
  clear() {
    this.set('');
  }
}
