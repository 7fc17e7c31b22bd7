// Browsers give no crypto.subtle to a page on plain HTTP, which is how `dotclock serve --host`
// reaches a phone. This is the part of it that the signalling library uses.
import { gcm } from '@noble/ciphers/aes.js';
import { sha1 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';

/** @typedef {(cipher: { iv: Uint8Array }, key: Uint8Array, data: ArrayBuffer) => Promise<ArrayBuffer>} Cipher */

/** @type {Record<string, typeof sha1 | typeof sha256>} */
const HASHES = { 'SHA-1': sha1, 'SHA-256': sha256 };

export const subtle = {
  /** @type {(hash: string | { name: string }, data: ArrayBuffer) => Promise<ArrayBuffer>} */
  digest: async (hash, data) =>
    HASHES[typeof hash === 'string' ? hash : hash.name](new Uint8Array(data)).slice().buffer,
  /** @type {(format: 'raw', key: ArrayBuffer) => Promise<Uint8Array>} */
  importKey: async (_format, key) => new Uint8Array(key),
  /** @type {Cipher} */
  encrypt: async ({ iv }, key, data) => gcm(key, iv).encrypt(new Uint8Array(data)).slice().buffer,
  /** @type {Cipher} */
  decrypt: async ({ iv }, key, data) => gcm(key, iv).decrypt(new Uint8Array(data)).slice().buffer,
};
