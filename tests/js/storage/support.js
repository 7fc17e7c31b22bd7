// A browser's stores, in memory, under the real storage code and the real IDBFS.
import 'fake-indexeddb/auto';
import { saveLocation } from '../../../js/storage/battery-save.js';
import { commit, toSnapshot } from '../../../js/storage/conflicts.js';
import { BatterySave } from '../../../js/storage/index.js';

class MemoryStorage {
  getItem(name) {
    return Object.hasOwn(this, name) ? this[name] : null;
  }
  setItem(name, text) {
    this[name] = text;
  }
  removeItem(name) {
    delete this[name];
  }
}

export function emptyStores() {
  globalThis.indexedDB = new IDBFactory();
  globalThis.localStorage = new MemoryStorage();
}

export const bytes = (...values) => Uint8Array.from(values);

/** A BatterySave under a pretended game, whose `write` changes its cartridge RAM. */
export async function playing(t, key, options, ramSize) {
  const save = await BatterySave.open(key, options);
  let ram = save.bytes;
  save.attach({ read: () => ram, ramSize });
  t.after(() => save.close());
  const write = (...values) => {
    ram = bytes(...values);
    save.playedAt = Date.now();
    save.changed();
  };
  const store = (...values) => {
    write(...values);
    return save.flush();
  };
  return { save, write, store };
}

/** Stores a save as an earlier sitting left it. */
export const putSave = (key, bytes, time) => commit(saveLocation(key), toSnapshot({ bytes, time }));

export async function statusBecomes(save, status) {
  while (save.status !== status) {
    await new Promise((resolve) => save.addEventListener('status', resolve, { once: true }));
  }
}

/** Every row of every database, and localStorage. */
export async function everythingStored() {
  const answer = (request) =>
    new Promise((resolve) => {
      request.onsuccess = () => resolve(request.result);
    });
  const all = { localStorage: { ...localStorage } };
  for (const { name } of await indexedDB.databases()) {
    const db = await answer(indexedDB.open(name));
    for (const store of db.objectStoreNames) {
      const rows = await answer(db.transaction(store).objectStore(store).getAll());
      if (rows.length) all[`${name}/${store}`] = rows;
    }
    db.close();
  }
  return all;
}
