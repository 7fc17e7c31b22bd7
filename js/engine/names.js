// The names of models and buttons, and the numbers that the core knows them by.
import { refusal } from '../common/refusal.js';

/** @typedef {'dmg' | 'mgb' | 'sgb' | 'sgb2' | 'cgb-c' | 'cgb-d' | 'cgb-e' | 'agb'} Model */
/** @typedef {Model | 'auto' | 'auto-handheld' | 'auto-sgb' | 'cgb'} ModelChoice */
/** @typedef {'a' | 'b' | 'select' | 'start' | 'right' | 'left' | 'up' | 'down'} Button */

/**
 * Every model, oldest first.
 * @type {readonly Model[]}
 */
export const MODELS = Object.freeze([
  'dmg',
  'mgb',
  'sgb',
  'sgb2',
  'cgb-c',
  'cgb-d',
  'cgb-e',
  'agb',
]);

/** The names that let the game choose its model. docs/api.md has their rules. */
const AUTOMATIC = ['auto', 'auto-handheld', 'auto-sgb'];

/**
 * Every button, in the order of its bit in `setButtonMask`.
 * @type {readonly Button[]}
 */
export const BUTTONS = Object.freeze(['a', 'b', 'select', 'start', 'right', 'left', 'up', 'down']);

/** The palettes of a Color's boot ROM for monochrome games, in the order of DotclockPalette. */
export const COLOR_PALETTES = /** @type {const} */ ([
  'auto',
  'brown',
  'red',
  'dark-brown',
  'blue',
  'dark-blue',
  'grey',
  'pastel',
  'orange',
  'yellow',
  'green',
  'dark-green',
  'inverted',
]);

/** @typedef {(typeof COLOR_PALETTES)[number]} ColorPalette */

/** @param {ModelChoice} name @returns {number} a DotclockModel; 0 lets the core choose a handheld */
export function modelNumber(name) {
  if (AUTOMATIC.includes(name)) return 0;
  const index = MODELS.indexOf(/** @type {Model} */ (name === 'cgb' ? 'cgb-e' : name));
  if (index >= 0) return index + 1;
  const known = [...AUTOMATIC, ...MODELS, 'cgb'].join(', ');
  throw refusal('unknown-model', `There is no model "${String(name)}". The models are ${known}.`);
}

/** @param {Iterable<Button>} names @returns {number} DotclockButton flags */
export function buttonMask(names) {
  if (typeof names === 'string' || !names?.[Symbol.iterator]) {
    throw refusal('invalid-argument', "The buttons must be a list, such as ['a', 'right'].");
  }
  let mask = 0;
  for (const name of names) {
    const bit = BUTTONS.indexOf(name);
    if (bit < 0) {
      const message = `There is no button "${String(name)}". The buttons are ${BUTTONS.join(', ')}.`;
      throw refusal('unknown-button', message);
    }
    mask |= 1 << bit;
  }
  return mask;
}
