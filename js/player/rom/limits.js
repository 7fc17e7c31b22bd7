import { MEBIBYTE } from '../../common/bytes.js';
import { refusal } from '../../common/refusal.js';

/** The most that is downloaded, read or unpacked for one game. The core has its own limit for a ROM. */
export const MAX_ARCHIVE_BYTES = 64 * MEBIBYTE;
/** The largest ROM, with a copier's header. */
export const MAX_ROM_BYTES = 8 * MEBIBYTE + 512;

/** Whether a file begins as one that RetroArch compressed does. @param {Uint8Array} bytes */
export const isRzip = (bytes) => String.fromCharCode(...bytes.subarray(0, 6)) === '#RZIPv';

/** Whether a file begins as a zip, gzip or RZIP file does. @param {Uint8Array} bytes */
export function isArchive(bytes) {
  const zip =
    bytes[0] === 0x50 &&
    bytes[1] === 0x4b &&
    bytes[2] + 1 === bytes[3] &&
    (bytes[2] === 3 || bytes[2] === 5);
  return zip || isRzip(bytes) || (bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8);
}

/** The limit for a file, from its first eight bytes. @param {Uint8Array} head */
export function sizeLimit(head) {
  return isArchive(head) ? MAX_ARCHIVE_BYTES : MAX_ROM_BYTES;
}

/** @param {string} name @param {number} limit */
export function tooLarge(name, limit) {
  const kind = limit === MAX_ROM_BYTES ? 'a Game Boy ROM can be' : 'can be opened';
  const message = `${name} is too large: ${Math.floor(limit / MEBIBYTE)} MiB is the most that ${kind}.`;
  return refusal(limit === MAX_ROM_BYTES ? 'rom-too-large' : 'file-too-large', message);
}

/** The names that ROMs go by. Only a hint: a file is known by its content. */
export const ROM_NAME = /\.(gb[csx]?|cgb|sgb|dmg|pocket)$/i;
