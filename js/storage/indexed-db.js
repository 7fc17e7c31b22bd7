// IndexedDB as promises that always settle, and that succeed only once a transaction has committed.

import { refusal } from '../common/refusal.js';
import { storeError } from './errors.js';

/** Safari has been known to leave a request unanswered for ever. */
const ANSWER_TIMEOUT_MS = 20_000;

/**
 * @template T
 * @param {Promise<T>} promise
 * @returns {Promise<T>}
 */
export function answered(promise) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(refusal('store-timeout', "The browser's storage does not answer.")),
      ANSWER_TIMEOUT_MS,
    );
    promise.then(resolve, (error) => reject(storeError(error))).finally(() => clearTimeout(timer));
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
 * @param {{ name: string, version: number, create: (db: IDBDatabase) => void }} schema
 * @param {(db: IDBDatabase) => Promise<T>} use
 * @returns {Promise<T>}
 */
export function withDatabase({ name, version, create }, use) {
  const run = async () => {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => create(request.result);
    const db = await result(request);
    try {
      return await use(db);
    } finally {
      db.close();
    }
  };
  return answered(run());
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
 * @param {IDBTransaction} transaction
 * @param {(transaction: IDBTransaction) => T | Promise<T>} work may await only its own requests
 * @returns {Promise<T>}
 */
export async function complete(transaction, work) {
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  try {
    const [value] = await Promise.all([(async () => work(transaction))().catch(undo), committed]);
    return value;
  } catch (error) {
    throw transaction.error ?? error;
  }

  /** @type {(error: unknown) => never} */
  function undo(error) {
    abort(transaction);
    throw error;
  }
}
