// IndexedDB as promises that always settle, and that succeed only once a transaction has committed.
import { refusal } from '../common/refusal.js';
import { storeError } from './errors.js';

/** Safari has been known to leave a request unanswered for ever. */
const READ_TIMEOUT_MS = 4000;
export const WRITE_TIMEOUT_MS = 10_000;
/** Time is counted in steps, so that a page which was frozen or busy does not blame the store. */
const STEP_MS = 250;
/** After a timeout, requests fail at once for this long. A game's opening makes several in a row. */
const BACKOFF_MS = 1500;

let backOffUntil = 0;

const noAnswer = () => refusal('store-timeout', "The browser's storage does not answer.");

/**
 * @template T
 * @param {Promise<T>} promise
 * @returns {Promise<T>}
 */
export function withTimeout(promise, ms = READ_TIMEOUT_MS) {
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      ms -= STEP_MS;
      if (ms > 0) return;
      clearInterval(timer);
      backOffUntil = performance.now() + BACKOFF_MS;
      reject(noAnswer());
    }, STEP_MS);
    promise.then(resolve, reject).finally(() => clearInterval(timer));
  });
}

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
export function result(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Opens a connection for the length of `use`. None is kept, so none goes stale while a phone
 * sleeps or blocks the upgrade of a newer page.
 * @template T
 * @param {{ name: string, version: number, create?: (db: IDBDatabase) => void }} schema Without
 *   `create`, a database that is not there stays so, and the result is null.
 * @param {(db: IDBDatabase) => Promise<T>} use
 * @returns {Promise<T>}
 */
export async function withDatabase({ name, version, create }, use) {
  if (performance.now() < backOffUntil) throw noAnswer();
  let absent = false;
  let opened;
  try {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
      absent = !create;
      if (create) create(request.result);
      else request.transaction?.abort();
    };
    // Or Firefox reports the abort as an uncaught error.
    request.addEventListener?.('error', (event) => event.preventDefault());
    opened = result(request);
    return await use(await withTimeout(opened));
  } catch (error) {
    if (absent) return /** @type {T} */ (null);
    throw storeError(error);
  } finally {
    opened?.then(
      (db) => db.close(),
      () => {},
    );
  }
}

/** @param {IDBTransaction | undefined} transaction */
export function abort(transaction) {
  try {
    transaction?.abort();
  } catch {
    // It has already ended.
  }
}

/**
 * Runs `work` as one transaction: all of it takes effect, or none.
 * @template T
 * @param {IDBDatabase} db
 * @param {string[]} names
 * @param {IDBTransactionMode} mode
 * @param {(...stores: IDBObjectStore[]) => T | Promise<T>} work may await only its own requests
 * @returns {Promise<T>}
 */
export async function transact(db, names, mode, work) {
  const transaction = db.transaction(names, mode, { durability: 'strict' });
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const run = async () => work(...names.map((name) => transaction.objectStore(name)));
  try {
    const ms = mode === 'readonly' ? READ_TIMEOUT_MS : WRITE_TIMEOUT_MS;
    return (await withTimeout(Promise.all([run(), committed]), ms))[0];
  } catch (error) {
    const cause = transaction.error ?? error;
    abort(transaction);
    throw cause;
  }
}
