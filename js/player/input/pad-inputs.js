// Reading a gamepad's buttons, axes and hats by the names that bindings give them.
import { Matcher } from './matcher.js';

/** @import { Bindings } from "./bindings.js" */

export const AXIS_THRESHOLD = 0.5;
export const HAT_DIRECTIONS = ['up', 'right', 'down', 'left'];
export const PAD_INPUT = /^([bah])(\d{1,3})([+-]|up|right|down|left)?$/;

/**
 * A hat is reported as one axis: eight steps from -1 (up) clockwise to 1, and beyond 1 at rest.
 * @param {number} value
 * @returns {number} 0 to 7, or -1 for no direction.
 */
export function hatPosition(value) {
  const position = (value + 1) * 3.5;
  const step = Math.round(position);
  return step >= 0 && step < 8 && Math.abs(position - step) < 0.1 ? step : -1;
}

/**
 * @param {Bindings} bindings
 * @returns {(gamepad: Gamepad) => number} Reads the controls that one gamepad holds.
 */
export function compilePad(bindings) {
  const matcher = new Matcher(bindings);
  const inputs = matcher.inputs.map((input) => {
    const [, kind, index, way] = PAD_INPUT.exec(input) ?? [];
    const direction = kind === 'h' ? 2 * HAT_DIRECTIONS.indexOf(way) : way === '-' ? -1 : 1;
    return { kind, index: Number(index), direction };
  });
  return ({ buttons, axes }) => {
    for (let i = 0; i < inputs.length; i++) {
      const { kind, index, direction } = inputs[i];
      if (kind === 'b') {
        matcher.set(i, buttons[index]?.pressed);
      } else if (kind === 'a') {
        matcher.set(i, axes[index] * direction > AXIS_THRESHOLD);
      } else {
        // A diagonal is one step from each of its two directions.
        const position = hatPosition(axes[index]);
        matcher.set(i, position >= 0 && ((position - direction + 9) & 7) <= 2);
      }
    }
    return matcher.held();
  };
}

/** While an input is being captured for a binding, it must not also act. */
export const captures = new Set();

/** The controls that a page is using for its own menus, and that players do not see. */
export const reserved = { controls: 0 };

/** @type {readonly null[]} */
const NONE = [];

/** @returns {readonly (Gamepad | null)[]} */
export function readGamepads() {
  try {
    return navigator.getGamepads();
  } catch {
    // An insecure page, or a frame that is not allowed gamepads.
    return NONE;
  }
}
