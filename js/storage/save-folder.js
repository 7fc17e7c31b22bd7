// A game's current battery save: two files in an IDBFS mount of its own.
//
// IDBFS cannot be taken at its word. It loses errors, carries on after one, never reports an
// abort, and overwrites whatever another tab wrote. So it is lent a connection that watches its
// transactions, and a save counts as stored only when it has been read back.
import { sameBytes } from '../common/bytes.js';
import { refusal } from '../common/refusal.js';
import { isSame, toSnapshot } from './conflicts.js';
import { isNewerThan, storeError, tooNew } from './errors.js';
import {
  abort,
  result,
  transact,
  WRITE_TIMEOUT_MS,
  withDatabase,
  withTimeout,
} from './indexed-db.js';

/** @import { Snapshot } from './conflicts.js' */

const FORMAT_VERSION = 1;
const ROOT = '/dotclock/saves/';
/** IDBFS's own database version and store. */
const IDBFS_VERSION = 21;
const FILES = 'FILE_DATA';

/** Dots are escaped too, or the key ".." would name another folder. @param {string} key */
const folderOf = (key) => ROOT + encodeURIComponent(key).replaceAll('.', '%2E');

/** @param {IDBDatabase} db */
function create(db) {
  db.createObjectStore(FILES).createIndex('timestamp', 'timestamp');
}

/** @type {Promise<import('#idbfs').FileSystem> | undefined} */
let fileSystem;

/** Fetches IDBFS, which only writing needs. */
export function loadFileSystem() {
  fileSystem ??= import('#idbfs')
    .then(async (module) => (await module.default()).FS)
    .catch((cause) => {
      fileSystem = undefined;
      throw refusal('store-unloaded', 'The part that stores saves could not be fetched.', {
        cause,
      });
    });
  return fileSystem;
}

/**
 * @param {IDBObjectStore} files
 * @returns {Promise<Snapshot | null>}
 */
async function saveIn(files) {
  const get = (/** @type {string} */ name) =>
    result(files.get(`${files.transaction.db.name}/${name}`));
  const [labelFile, save] = await Promise.all([get('label.json'), get('battery.sav')]);
  let label;
  try {
    label = JSON.parse(new TextDecoder().decode(labelFile?.contents));
  } catch {
    // The save beside a damaged label may be whole, and must not be locked away.
  }
  if (isNewerThan(label, FORMAT_VERSION)) throw tooNew('This save');
  return save ? toSnapshot({ time: 0, ...label, bytes: new Uint8Array(save.contents) }) : null;
}

/** @param {IDBDatabase} db */
const readFrom = (db) => transact(db, [FILES], 'readonly', saveIn);

/** Makes no database for a game that has no save. @param {string} key */
export const readSave = (key) =>
  withDatabase({ name: folderOf(key), version: IDBFS_VERSION }, readFrom);

/**
 * Lets IDBFS copy a mount into `db`, all or nothing.
 * @param {import('#idbfs').Idbfs} IDBFS
 * @param {import('#idbfs').Mount} mount
 * @param {IDBDatabase} db
 * @param {Snapshot | null} expected
 * @returns {Promise<boolean>} false if that is no longer the stored save
 */
function watchedSync(IDBFS, mount, db, expected) {
  return new Promise((resolve, reject) => {
    /** @type {IDBTransaction | undefined} */
    let current;
    const fail = (/** @type {unknown} */ error) => {
      reject(error);
      abort(current);
    };
    const intercept = (/** @type {Event} */ event) => {
      event.stopPropagation();
      fail(/** @type {IDBRequest} */ (event.target).error);
    };
    IDBFS.dbs[db.name] = {
      transaction(stores, mode) {
        const transaction = db.transaction(stores, mode, { durability: 'strict' });
        current = transaction;
        transaction.addEventListener('abort', () => reject(transaction.error));
        // In the capture phase, so that IDBFS's own faulty handlers never run.
        transaction.addEventListener('error', intercept, true);
        if (mode === 'readwrite') {
          saveIn(transaction.objectStore(FILES)).then((stored) => {
            if (isSame(stored, expected)) return;
            resolve(false);
            abort(transaction);
          }, fail);
        }
        return transaction;
      },
    };
    IDBFS.syncfs(mount, false, (error) => (error ? fail(error) : resolve(true)));
  });
}

/** Writes take turns, since two players on a page may want the same mount point. @type {Promise<unknown>} */
let turn = Promise.resolve();

/**
 * @param {string} key
 * @param {Snapshot} save
 * @param {Snapshot | null} expected compared inside the writing transaction, so no other tab can
 *   come between the comparison and the write
 * @returns {Promise<boolean>} false if another save is stored
 */
export function swapSave(key, save, expected) {
  const { bytes, ...label } = save;
  const folder = folderOf(key);
  const files = {
    'battery.sav': bytes,
    'label.json': JSON.stringify({ ...label, version: FORMAT_VERSION }),
  };
  const written = turn.then(async () => {
    const FS = await loadFileSystem();
    FS.mkdirTree(folder);
    const { IDBFS } = FS.filesystems;
    const { mount } = FS.mount(IDBFS, {}, folder);
    try {
      return await withDatabase({ name: folder, version: IDBFS_VERSION, create }, async (db) => {
        const modified = await unusedTime(db);
        for (const [name, contents] of Object.entries(files)) {
          FS.writeFile(`${folder}/${name}`, contents);
          FS.utime(`${folder}/${name}`, modified, modified);
        }
        if (!(await withTimeout(watchedSync(IDBFS, mount, db, expected), WRITE_TIMEOUT_MS)))
          return false;
        const stored = await readFrom(db);
        if (!isSame(stored, save) && !isSame(stored, expected)) return false;
        if (isSame(stored, save) && sameBytes(stored?.bytes, bytes)) return true;
        throw refusal('store-lost-write', "The browser's storage did not keep the save.");
      });
    } finally {
      FS.unmount(folder);
      delete IDBFS.dbs[folder];
    }
  });
  turn = written.catch(() => {});
  return written.catch((error) => Promise.reject(storeError(error)));
}

/**
 * IDBFS skips a file whose modification time equals the stored one's, whatever its contents.
 * @param {IDBDatabase} db
 */
async function unusedTime(db) {
  const newest = await transact(db, [FILES], 'readonly', async (files) => {
    return (await result(files.index('timestamp').openKeyCursor(null, 'prev')))?.key;
  });
  return Math.max(Date.now(), Number(newest ?? 0) + 1);
}

/** The keys of all games that have a folder, where the browser can list them. */
export async function savedKeys() {
  const databases = await withTimeout(indexedDB.databases?.() ?? Promise.resolve([]));
  return databases.flatMap(({ name }) =>
    name?.startsWith(ROOT) ? decodeURIComponent(name.slice(ROOT.length)) : [],
  );
}

/** @param {string} key */
export async function eraseSave(key) {
  await withTimeout(result(indexedDB.deleteDatabase(folderOf(key))), WRITE_TIMEOUT_MS);
}
