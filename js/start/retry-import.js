// The site's `import()`, which the build puts in place of the browser's (scripts/lib/lazy-chunks.js).
// A browser remembers a failed import for as long as the page lives, so each new try gets a new address.
import { refusal } from '../common/refusal.js';

/** A file that has loaded is never imported again, so it has one instance. @type {Map<string, Promise<unknown>>} */
const modules = new Map();
let retries = 0;
/** @type {Set<string>} */
const failed = new Set();

/** @param {string} address */
function tryOnce(address) {
  return import(failed.has(address) ? `${address}?retry=${++retries}` : address).catch((error) => {
    failed.add(address);
    throw error;
  });
}

/** @param {string} name @param {string} base */
function importChunk(name, base) {
  const address = new URL(name, base).href;
  const loading =
    modules.get(address) ??
    tryOnce(address)
      // A refusal is that of a file which this one imports, and which has had its second try.
      .catch((error) => (error.code ? Promise.reject(error) : tryOnce(address)))
      .catch((cause) => {
        modules.delete(address);
        const message =
          'A part of the player could not be downloaded. Check the connection, and try again.';
        throw refusal('part-unavailable', message, { cause });
      });
  modules.set(address, loading);
  return loading;
}

/** @type {any} */ (globalThis).dotclockImport ??= importChunk;
