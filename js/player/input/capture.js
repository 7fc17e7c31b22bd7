// Changing a binding: waiting for the keys or gamepad inputs that the user wants, and binding them.
import { inputsOf } from './matcher.js';
import {
  AXIS_THRESHOLD,
  captures,
  HAT_DIRECTIONS,
  hatPosition,
  readGamepads,
} from './pad-inputs.js';

/** @import { Bindings, Control } from "./bindings.js" */

const POLL_MS = 16;

/** Whether two bindings have the same inputs, in any order. @param {string} a @param {string} b */
export const sameBinding = (a, b) => inputsOf(a).sort().join() === inputsOf(b).sort().join();

/**
 * Gives `input` to `control` in place of what it had, and takes it from any other control.
 * @param {Bindings} bindings @param {Control} control @param {string} input
 * @returns {Bindings}
 */
export function rebind(bindings, control, input) {
  const others = Object.entries(bindings).map(([name, inputs]) => [
    name,
    inputs.filter((other) => !sameBinding(other, input)),
  ]);
  return { ...Object.fromEntries(others), [control]: [input] };
}

/**
 * The keys that are pressed next, up to the first release. Nothing else sees them. Null for Escape,
 * Tab or an abort.
 * @param {AbortSignal} [signal]
 * @returns {Promise<string | null>}
 */
export function captureKey(signal) {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve(null);
    const listening = new AbortController();
    /** @type {Set<string>} */
    const codes = new Set();
    /** @param {string | null} binding */
    const finish = (binding) => {
      listening.abort();
      resolve(binding);
    };
    /** @param {KeyboardEvent} event */
    const press = (event) => {
      if (event.code === 'Tab') return finish(null);
      event.preventDefault();
      event.stopImmediatePropagation();
      if (event.code === 'Escape') finish(null);
      else if (!event.repeat) codes.add(event.code);
    };
    /** @param {KeyboardEvent} event */
    const release = (event) => {
      if (!codes.has(event.code)) return;
      // Or Space would press the button that has the focus.
      event.preventDefault();
      finish([...codes].join('+'));
    };
    signal?.addEventListener('abort', () => finish(null));
    window.addEventListener('keydown', press, { capture: true, signal: listening.signal });
    window.addEventListener('keyup', release, { capture: true, signal: listening.signal });
  });
}

/**
 * The buttons, and one axis or hat direction, that are next pressed and let go; null after an abort.
 * @param {AbortSignal} [signal]
 * @returns {Promise<{ gamepad: Gamepad, input: string } | null>}
 */
export function capturePadInput(signal) {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve(null);
    /** @type {Map<number, (gamepad: Gamepad) => string | undefined>} */
    const watchers = new Map();
    /** @param {{ gamepad: Gamepad, input: string } | null} result */
    const finish = (result) => {
      clearInterval(timer);
      captures.delete(timer);
      resolve(result);
    };
    const poll = () => {
      for (const gamepad of readGamepads()) {
        if (!gamepad) continue;
        if (!watchers.has(gamepad.index)) watchers.set(gamepad.index, watch(gamepad));
        const input = watchers.get(gamepad.index)?.(gamepad);
        if (input) return finish({ gamepad, input });
      }
    };
    const timer = setInterval(poll, POLL_MS);
    captures.add(timer);
    signal?.addEventListener('abort', () => finish(null));
    poll();
  });
}

/**
 * Compares a gamepad with how it was at first. Gives a binding once all that was pressed is let go.
 * @param {Gamepad} first
 */
function watch(first) {
  const wasDown = first.buttons.map((button) => button.pressed);
  const stick = watchAxes(first.axes);
  /** @type {Set<number>} */
  const used = new Set();
  /** @param {Gamepad} gamepad */
  return ({ buttons, axes }) => {
    for (const [index, { pressed }] of buttons.entries()) {
      if (pressed && !wasDown[index]) used.add(index);
      wasDown[index] = pressed;
    }
    const { pushed, input } = stick(axes);
    if (pushed || [...used].some((index) => wasDown[index])) return undefined;
    return [...[...used].map((index) => `b${index}`), ...(input ? [input] : [])].join('+');
  };
}

/**
 * Follows the first axis that moves. Triggers and hats do not rest at zero, and some hats read zero
 * until first used, so only the release shows what it is.
 * @param {readonly number[]} first
 * @returns {(axes: readonly number[]) => { pushed: boolean, input: string }}
 */
function watchAxes(first) {
  const rest = [...first];
  let axis = -1;
  let pushedTo = 0;
  let input = '';
  return (axes) => {
    if (axis < 0) {
      axis = axes.findIndex((value, index) => {
        if (isHatAtRest(value)) rest[index] = value;
        if (isHatAtRest(rest[index])) return hatPosition(value) >= 0;
        return Math.abs(value) > AXIS_THRESHOLD && Math.abs(value - rest[index]) > AXIS_THRESHOLD;
      });
      pushedTo = axes[axis];
    } else if (isHatAtRest(axes[axis])) {
      input ||= `h${axis}${HAT_DIRECTIONS[hatPosition(pushedTo) >> 1]}`;
    } else if (!isHatAtRest(rest[axis]) && axes[axis] * Math.sign(pushedTo) < AXIS_THRESHOLD) {
      input ||= `a${axis}${pushedTo > 0 ? '+' : '-'}`;
    }
    return { pushed: axis >= 0 && !input, input };
  };
}

/** @param {number} value */
const isHatAtRest = (value) => value > 1.1;
