// Saving and loading states. docs/api.md is the manual.

import { refusal } from '../common/refusal.js';
import {
  allocate,
  check,
  copyOut,
  core,
  heap,
  heapView,
  loadCore,
  toBytes,
  withBytes,
  withScratch,
} from './core.js';
import { MODELS } from './names.js';

// The flags and the limit of dotclock/state.h.
const PICTURE = 1;
const SOUND = 2;
const BESS = 4;
const MAX_SIZE = 16 << 20;

/**
 * @typedef {object} SaveStateOptions
 * @property {boolean} [picture] include the last frame, so that `pixels()` is right at once after
 *   a load; on unless false
 * @property {boolean} [sound] include the sound filter, so that a machine at the same sample rate
 *   goes on with the very same samples; on unless false
 * @property {boolean} [bess] include the blocks that other emulators can load; on unless false
 * @property {number} [now] Unix seconds, from which other emulators advance a cartridge's clock
 * @property {Uint8Array<ArrayBuffer>} [into] if the state fits, it is written here and the result is
 *   a view of it
 */

/**
 * @typedef {object} LoadStateOptions
 * @property {boolean} [keepBattery] leave battery-backed RAM and the cartridge's clock as they are
 */

// Where states are written. It grows to the largest so far, so that most are written in one pass.
const room = { pointer: 0, size: 0 };

/**
 * @param {number} machine or a cable
 * @param {SaveStateOptions} [options]
 * @param {(...args: number[]) => number} [save] the export that writes it
 */
export function saveState(machine, options = {}, save = core.save_state) {
  const { picture = true, sound = true, bess = true, now = 0, into } = options;
  if (!Number.isFinite(now) || now < 0 || now > Number.MAX_SAFE_INTEGER) {
    throw refusal('invalid-argument', `The time must be in Unix seconds, not ${now}.`);
  }
  const parts = (picture ? PICTURE : 0) | (sound ? SOUND : 0) | (bess ? BESS : 0);
  for (;;) {
    const size = save(machine, parts, now, room.pointer, room.size);
    if (size <= room.size) {
      if (!into || into.length < size) return copyOut(room.pointer, size);
      into.set(heap().subarray(room.pointer, room.pointer + size));
      return into.subarray(0, size);
    }
    const pointer = allocate(size);
    core.release(room.pointer);
    Object.assign(room, { pointer, size });
  }
}

/**
 * The core's memory never shrinks, so an oversized file is refused before it is copied there.
 * @param {ArrayBuffer | ArrayBufferView} state
 */
export function checkedState(state) {
  const bytes = toBytes(state, 'The state');
  if (bytes.length <= MAX_SIZE) return bytes;
  throw refusal('state-too-large', 'This file is too large to be a save state.');
}

/**
 * @param {number} machine
 * @param {ArrayBuffer | ArrayBufferView} state
 * @param {LoadStateOptions} [options]
 */
export function loadState(machine, state, options) {
  withBytes(checkedState(state), (at, size) =>
    check(core.load_state(machine, at, size, !!options?.keepBattery)),
  );
}

/**
 * Whether Dotclock wrote a state.
 * @internal
 * @param {ArrayBuffer | ArrayBufferView} state
 */
export const isOwnState = (state) =>
  String.fromCharCode(...checkedState(state).subarray(0, 8)) === 'DOTCLOCK';

/**
 * The model to create for a state, ours or BESS. Refuses a file that is neither.
 * @param {ArrayBuffer | ArrayBufferView} state
 */
export async function stateModel(state) {
  const bytes = checkedState(state);
  await loadCore();
  return withScratch(4, (model) => {
    withBytes(bytes, (at, size) => check(core.state_model(at, size, model)));
    return MODELS[heapView().getUint32(model, true) - 1];
  });
}

/**
 * What work RAM holds at power-on. The core must be loaded.
 * @internal
 * @param {number} size
 */
export const powerOnNoise = (size) =>
  withScratch(size, (at) => {
    core.power_on_noise(at, size);
    return copyOut(at, size);
  });
