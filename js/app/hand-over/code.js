// The code that joins two devices, short enough to type. A signalling server sees a hash of the
// room's secret and can test guesses at it, so the code has 60 bits and each guess is made dear.
import { pbkdf2Async } from '@noble/hashes/pbkdf2.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64 } from '../../common/bytes.js';
import { refusal } from '../../common/refusal.js';

/** Crockford's base 32, which has no letters that look like digits. */
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const LENGTH = 12;
const ROUNDS = 2 ** 15;
export const CODE_MINUTES = 10;

export const newCode = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(LENGTH)), (byte) => ALPHABET[byte % 32]).join(
    '',
  );

/** In groups of four. @param {string} code */
export const formatCode = (code) => code.replace(/.{4}(?=.)/g, '$&-');

/** Forgives case, spaces, dashes and look-alikes, and takes a whole link too. @param {string} typed */
export function parseCode(typed) {
  const code = typed
    .replace(/^.*#continue=/s, '')
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[\s\p{Pd}\p{Cf}]/gu, '')
    .replaceAll('O', '0')
    .replace(/[IL]/g, '1');
  if (code.length === LENGTH && [...code].every((letter) => ALPHABET.includes(letter))) return code;
  throw refusal(
    'bad-code',
    `That is not a whole code. The other device shows ${LENGTH} letters and digits.`,
  );
}

/** @param {string} code */
export const secretOf = async (code) =>
  toBase64(await pbkdf2Async(sha256, code, 'dotclock-hand-over', { c: ROUNDS, dkLen: 18 }));
