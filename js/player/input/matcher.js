// From the keys or gamepad inputs that are down to the controls that they hold.
import { BIT, CONTROL_NAMES } from './bindings.js';

/** The inputs of a binding. The "+" of an axis, as in "a1++b3", joins nothing. @param {string} binding */
export const inputsOf = (binding) => binding.split(/\+(?=[a-z])/i);

/**
 * Follows one keyboard or gamepad. A complete combination takes its inputs away from every shorter
 * binding until they are released, so that letting go of it presses nothing else.
 */
export class Matcher {
  /** Every bound input. @type {string[]} */
  inputs;
  /** The longest first. */
  #rules;
  /** For each input: 0 while it is up, else the length of the longest binding that has used it. */
  #takenBy;

  /** @param {import('./bindings.js').Bindings} bindings */
  constructor(bindings) {
    const rules = CONTROL_NAMES.flatMap((control) =>
      (bindings[control] ?? []).map((binding) => ({ names: inputsOf(binding), bit: BIT[control] })),
    );
    this.inputs = [...new Set(rules.flatMap(({ names }) => names))];
    this.#rules = rules
      .map((rule) => ({ ...rule, parts: rule.names.map((name) => this.inputs.indexOf(name)) }))
      .sort((a, b) => b.parts.length - a.parts.length);
    this.#takenBy = new Uint8Array(this.inputs.length);
  }

  /** Whether `input` is bound by itself, or in a combination with `other`.
   * @param {string} input @param {string} other */
  binds(input, other) {
    return this.#rules.some(
      ({ names }) => names.includes(input) && (names.length === 1 || names.includes(other)),
    );
  }

  /** @param {number} index in `inputs` @param {unknown} down */
  set(index, down) {
    this.#takenBy[index] = down ? this.#takenBy[index] || 1 : 0;
  }

  /** The controls that are held. Called for every frame, so it allocates nothing. */
  held() {
    const takenBy = this.#takenBy;
    let held = 0;
    for (let i = 0; i < this.#rules.length; i++) {
      const { parts, bit } = this.#rules[i];
      const { length } = parts;
      let free = 0;
      while (free < length && takenBy[parts[free]] > 0 && takenBy[parts[free]] <= length) free++;
      if (free < length) continue;
      held |= bit;
      for (let part = 0; part < length; part++) takenBy[parts[part]] = length;
    }
    return held;
  }
}
