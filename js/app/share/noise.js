// Work RAM starts out holding noise, and most games leave much of it there. It does not compress, and
// would be most of a link to a moment. But it is always the same noise, so it can be taken out.
// The core must be loaded.
import { sameBytes } from '../../common/bytes.js';
import { powerOnNoise } from '../../engine/states.js';

export const NOISE_BYTES = 0x8000;
const PROBE_BYTES = 16;
/** What stands for a byte of noise: a value that games have little use for. */
const STAND_IN = 0xd3;

/** @typedef {[start: number, length: number]} Span */

/** @type {(bytes: Uint8Array, at: number) => number} */
const keyAt = (bytes, at) => bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);

/**
 * Where work RAM lies in a state, up to the last of its noise.
 * @param {Uint8Array} state
 * @returns {Span | undefined}
 */
export function findNoise(state) {
  const noise = powerOnNoise(NOISE_BYTES);
  const probes = new Map();
  for (let at = 0; at < NOISE_BYTES; at += PROBE_BYTES) probes.set(keyAt(noise, at), at);
  /** @type {Span | undefined} */
  let span;
  for (let at = 0; at < state.length; at++) {
    const offset = probes.get(keyAt(state, at));
    if (!(offset <= at) || (span && span[0] !== at - offset)) continue;
    if (sameBytes(state.subarray(at), noise.subarray(offset), PROBE_BYTES)) {
      span = [at - offset, offset + PROBE_BYTES];
    }
  }
  return span;
}

/**
 * Swaps each byte's noise value with the stand-in. Doing it again undoes it.
 * @param {Uint8Array} state
 * @param {Span} span
 */
export function swapNoise(state, [start, length]) {
  const noise = powerOnNoise(NOISE_BYTES);
  const swapped = Uint8Array.from(state);
  for (let i = 0; i < length; i++) {
    if (state[start + i] === noise[i]) swapped[start + i] = STAND_IN;
    else if (state[start + i] === STAND_IN) swapped[start + i] = noise[i];
  }
  return swapped;
}
