// Raw deflate, for data whose size is stated beforehand.
import { Inflate, inflateSync } from 'fflate';

/** Deflate expands at most 1,032 times, so one step of this size makes at most 16 MiB. */
export const INFLATE_STEP = 16 << 10;

/**
 * Throws if the data is damaged or not of that size, without unpacking much more.
 * @param {Uint8Array} packed
 * @param {number} size
 */
export function inflate(packed, size) {
  // The spare byte shows data that is too long.
  const bytes = new Uint8Array(size + 1);
  let filled = 0;
  if (packed.length <= INFLATE_STEP) {
    // A stream allocates its own buffers, which would cost a small file more than its data does.
    filled = inflateSync(packed, { out: bytes }).length;
  } else {
    const stream = new Inflate((chunk) => {
      bytes.set(chunk, filled); // throws rather than pass the end
      filled += chunk.length;
    });
    for (let at = 0; at < packed.length; at += INFLATE_STEP) {
      stream.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
    }
  }
  if (filled !== size) throw new Error('The data is not of its stated size.');
  return bytes.subarray(0, size);
}
