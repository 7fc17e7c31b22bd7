// A game's current battery save: two files in an IDBFS mount of its own.
//
// IDBFS cannot be taken at its word. It loses errors, carries on after one, never reports an
// abort, and overwrites whatever another tab wrote. So it is lent a connection that watches its
// transactions, and a save counts as stored only when it has been read back.
import { sameBytes } from '../common/bytes.js';
import { refusal } from '../common/refusal.js';
import { isNewerThan, storeError, tooNew } from './errors.js';
import { abort, complete, result, withDatabase } from './indexed-db.js';

/**
 * @typedef {object} SaveLabel
 * @property {string} writer the BatterySave that wrote it
 * @property {number} sequence counts that writer's saves
 * @property {number} time Unix milliseconds
 * @property {boolean} [claim] the player chose this writer over any other
 * @typedef {SaveLabel & { bytes: Uint8Array }} StoredSave
 */

const FORMAT_VERSION = 1;
const ROOT = '/dotclock/saves/';
/** IDBFS's own database version and store. */
const IDBFS_VERSION = 21;
const FILES = 'FILE_DATA';

/** Dots are escaped too, or the key ".." would name another folder. @param {string} key */
const folderOf = (key) => ROOT + encodeURIComponent(key).replaceAll('.', '%2E');

/** @param {string} key */
const schemaOf = (key) => ({
  name: folderOf(key),
  version: IDBFS_VERSION,
  /** @param {IDBDatabase} db */
  create(db) {
    db.createObjectStore(FILES).createIndex('timestamp', 'timestamp');
  },
});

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

const superseded = () => refusal('save-superseded', 'This game was saved in another tab.');

/**
 * @param {{ contents: Uint8Array } | undefined} file
 * @returns {SaveLabel}
 */
function parseLabel(file) {
  let label;
  try {
    label = JSON.parse(new TextDecoder().decode(file?.contents));
  } catch {
    // The save beside a damaged label may be whole, and must not be locked away.
  }
  if (isNewerThan(label, FORMAT_VERSION)) throw tooNew('This save');
  return { writer: 'unknown', sequence: 0, time: 0, ...label };
}

/**
 * @param {IDBTransaction} transaction
 * @returns {Promise<StoredSave | null>}
 */
async function saveIn(transaction) {
  const get = (/** @type {string} */ name) =>
    result(transaction.objectStore(FILES).get(`${transaction.db.name}/${name}`));
  const [labelFile, save] = await Promise.all([get('label.json'), get('battery.sav')]);
  const label = parseLabel(labelFile);
  return save ? { ...label, bytes: new Uint8Array(save.contents) } : null;
}

/** @param {IDBDatabase} db */
const readFrom = (db) => complete(db.transaction(FILES), saveIn);

/** @param {string} key */
export const readSave = (key) => withDatabase(schemaOf(key), readFrom);

/**
 * Lets IDBFS copy a mount into `db`, all or nothing.
 * @param {import('#idbfs').Idbfs} IDBFS
 * @param {import('#idbfs').Mount} mount
 * @param {IDBDatabase} db
 * @param {(stored: SaveLabel | null) => boolean} mayReplace
 * @returns {Promise<void>}
 */
function watchedSync(IDBFS, mount, db, mayReplace) {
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
          saveIn(transaction).then((stored) => mayReplace(stored) || fail(superseded()), fail);
        }
        return transaction;
      },
    };
    IDBFS.syncfs(mount, false, (error) => (error ? fail(error) : resolve()));
  });
}

/** Writes take turns, since two players on a page may want the same mount point. */
let turn = Promise.resolve();

/**
 * @param {string} key
 * @param {StoredSave} save
 * @param {(stored: SaveLabel | null) => boolean} mayReplace asked inside the writing transaction,
 *   so no other tab can come between the answer and the write
 * @returns {Promise<void>} rejects with code `save-superseded` if the answer is no
 */
export function writeSave(key, { bytes, ...label }, mayReplace) {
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
      await withDatabase(schemaOf(key), async (db) => {
        const modified = await unusedTime(db);
        for (const [name, contents] of Object.entries(files)) {
          FS.writeFile(`${folder}/${name}`, contents);
          FS.utime(`${folder}/${name}`, modified, modified);
        }
        await watchedSync(IDBFS, mount, db, mayReplace);
        const stored = await readFrom(db);
        if (stored?.writer === label.writer && sameBytes(stored.bytes, bytes)) return;
        throw stored && !mayReplace(stored)
          ? superseded()
          : refusal('store-lost-write', "The browser's storage did not keep the save.");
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
  const times = db.transaction(FILES).objectStore(FILES).index('timestamp');
  const newest = await result(times.openKeyCursor(null, 'prev'));
  return Math.max(Date.now(), Number(newest?.key ?? 0) + 1);
}

/** The keys of all games that have a folder, where the browser can list them. */
export async function savedKeys() {
  const databases = (await indexedDB.databases?.()) ?? [];
  return databases.flatMap(({ name }) =>
    name?.startsWith(ROOT) ? decodeURIComponent(name.slice(ROOT.length)) : [],
  );
}

/** @param {string} key */
export const eraseSave = (key) =>
  withDatabase(schemaOf(key), (db) =>
    complete(db.transaction(FILES, 'readwrite'), (transaction) => {
      transaction.objectStore(FILES).clear();
    }),
  );
