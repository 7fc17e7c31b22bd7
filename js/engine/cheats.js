// Game Genie and GameShark codes.

import { refusal } from '../common/refusal.js';
import {
  check,
  copyOut,
  core,
  heapView,
  loadCore,
  machineOf,
  readString,
  withScratch,
  withString,
} from './core.js';

// The layouts of DotclockCheatList and DotclockCheat.
const LIST = { count: 4608, refused: 4612, size: 4620 };
const CODE = { text: 6, size: 18 };

const QUOTED_BYTES = 40;

/**
 * Parses `text`, and lends `use` the DotclockCheatList.
 * @internal
 * @param {string} text
 * @param {(list: number) => void} [use]
 */
export function parse(text, use) {
  if (typeof text !== 'string') throw refusal('invalid-argument', 'A cheat code must be a string.');
  return withString(text, (textAt, size) =>
    withScratch(LIST.size, (list) => {
      const word = (/** @type {number} */ at) => heapView().getUint32(list + at, true);
      try {
        check(core.parse_cheats(textAt, size, list));
      } catch (/** @type {any} */ error) {
        const length = Math.min(word(LIST.refused + 4), QUOTED_BYTES);
        const part = new TextDecoder().decode(copyOut(textAt + word(LIST.refused), length)).trim();
        if (part) error.message = `“${part.replace(/\p{C}/gu, '?')}”: ${error.message}`;
        throw error;
      }
      use?.(list);
      return Array.from({ length: word(LIST.count) }, (_, i) =>
        readString(list + i * CODE.size + CODE.text),
      );
    }),
  );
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
    if (text === '') this.clear();
    else this.#codes = parse(text, (list) => core.set_cheats(machine, list));
  }

  /** Switches every code off. */
  clear() {
    core.set_cheats(machineOf(this.#gb), 0);
    this.#codes = [];
  }
}
