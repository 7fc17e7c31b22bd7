// The keys of two who share a keyboard.

/** @import { Bindings } from '../../player/input/bindings.js' */

/** The left half. @type {Bindings} */
export const FIRST_PLAYER_KEYS = {
  up: ['KeyW'],
  down: ['KeyS'],
  left: ['KeyA'],
  right: ['KeyD'],
  a: ['KeyG'],
  b: ['KeyF'],
  start: ['KeyT'],
  select: ['KeyR'],
  'fast-forward': ['Space'],
  pause: ['KeyP'],
};

/** The right half. @type {Bindings} */
export const SECOND_PLAYER_KEYS = {
  up: ['ArrowUp'],
  down: ['ArrowDown'],
  left: ['ArrowLeft'],
  right: ['ArrowRight'],
  a: ['KeyL'],
  b: ['KeyK'],
  start: ['Enter'],
  select: ['Backspace'],
};
