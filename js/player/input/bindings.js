// What can be pressed, and which keys and gamepad inputs press it unless remapped.

/** Every control and its label. The first eight are the machine's buttons, in the core's bit order. */
export const CONTROLS = Object.freeze({
  a: 'A',
  b: 'B',
  select: 'Select',
  start: 'Start',
  right: 'Right',
  left: 'Left',
  up: 'Up',
  down: 'Down',
  'turbo-a': 'Turbo A',
  'turbo-b': 'Turbo B',
  rewind: 'Rewind',
  'fast-forward': 'Fast-forward',
  'slow-motion': 'Slow motion',
  pause: 'Pause',
  reset: 'Reset',
  mute: 'Mute',
  fullscreen: 'Fullscreen',
  'save-state': 'Save state',
  'load-state': 'Load state',
  screenshot: 'Screenshot',
  menu: 'Menu',
});

/** @typedef {keyof typeof CONTROLS} Control */
/** @typedef {"a" | "b" | "select" | "start" | "right" | "left" | "up" | "down"} Button */
/**
 * For keys, `KeyboardEvent.code` values: positions, whatever the layout prints on them.
 * For gamepads, "b3" is a button, "a1+" and "a1-" the ends of an axis, and "h9up" a hat's direction.
 * Inputs joined by "+", as in "b8+b5" or "ShiftLeft+KeyS", are a combination.
 * @typedef {Partial<Record<Control, readonly string[]>>} Bindings
 */

export const CONTROL_NAMES = /** @type {Control[]} */ (Object.keys(CONTROLS));

/** Sets of controls are bit masks. */
export const BIT = /** @type {Record<Control, number>} */ (
  Object.fromEntries(CONTROL_NAMES.map((name, index) => [name, 1 << index]))
);
export const BUTTON_BITS = 0xff;
/** From the bits of A and B to those of their turbo forms. */
export const TURBO_SHIFT = 8;
/** Controls that act once when pressed. The others act while held. */
export const ACTION_BITS = -BIT.pause;

/** @type {Bindings} */
export const DEFAULT_KEYS = {
  up: ['ArrowUp'],
  down: ['ArrowDown'],
  left: ['ArrowLeft'],
  right: ['ArrowRight'],
  a: ['KeyX'],
  b: ['KeyZ'],
  start: ['Enter', 'NumpadEnter'],
  select: ['Backspace', 'ShiftRight'],
  'turbo-a': ['KeyS'],
  'turbo-b': ['KeyA'],
  rewind: ['KeyR'],
  'fast-forward': ['Space'],
  'slow-motion': ['KeyQ'],
  pause: ['KeyP'],
  mute: ['KeyM'],
  fullscreen: ['KeyF'],
  'save-state': ['Digit1'],
  'load-state': ['Digit4'],
  screenshot: ['Digit9'],
};

/** For the standard layout. A is to the right of B, as on the machine. @type {Bindings} */
const STANDARD_PAD = {
  up: ['b12', 'a1-'],
  down: ['b13', 'a1+'],
  left: ['b14', 'a0-'],
  right: ['b15', 'a0+'],
  a: ['b1'],
  b: ['b0'],
  start: ['b9'],
  select: ['b8'],
  'turbo-a': ['b3'],
  'turbo-b': ['b2'],
  rewind: ['b4'],
  'fast-forward': ['b5'],
  'slow-motion': ['b6'],
  pause: ['b11'],
  // The system often keeps the home button, and some pads have no triggers.
  menu: ['b16', 'b7', 'b4+b5'],
};

/** What most pads that the browser does not know have in common. @type {Bindings} */
const UNKNOWN_PAD = {
  up: ['a1-', 'h9up'],
  down: ['a1+', 'h9down'],
  left: ['a0-', 'h9left'],
  right: ['a0+', 'h9right'],
  a: ['b1'],
  b: ['b0', 'b2'],
  start: ['b9', 'b7'],
  select: ['b8', 'b6'],
  menu: ['b4+b5'],
};

/** @param {{ mapping: string }} gamepad */
export function defaultPadBindings({ mapping }) {
  return mapping === 'standard' ? STANDARD_PAD : UNKNOWN_PAD;
}
