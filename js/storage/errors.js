import { refusal } from '../common/refusal.js';

/** @import { Refusal } from '../common/refusal.js' */

/**
 * Whether a record says that it is from a later format. Its version may be any JSON, and comparing
 * some objects with a number throws.
 * @param {any} record @param {number} version
 */
export const isNewerThan = (record, version) =>
  typeof record?.version === 'number' && record.version > version;

/** @param {string} what */
export const tooNew = (what) =>
  refusal('stored-by-newer-version', `${what} was written by a newer Dotclock. Reload to update.`);

/**
 * Puts what the browser's store threw into a user's words.
 * @param {any} cause
 * @returns {Refusal}
 */
export function storeError(cause) {
  if (typeof cause?.code === 'string') return cause;
  if (cause?.name === 'VersionError') return tooNew('The stored data');
  if (cause?.name === 'QuotaExceededError') {
    return refusal('store-full', "The browser's storage is full.", { cause });
  }
  if (cause?.name === 'UnknownError') {
    return refusal('store-refused', "The connection to the browser's storage failed.", { cause });
  }
  const detail = cause?.name ? ` (${cause.name})` : '';
  return refusal('store-refused', `The browser refused access to its storage${detail}.`, { cause });
}
