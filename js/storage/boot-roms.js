// The user's own boot ROMs, one for each model.
import { result } from './indexed-db.js';
import { read, write } from './store.js';

/** @type {() => Promise<Map<string, Uint8Array>>} */
export const getBootRoms = () =>
  read(['bootRoms'], async (store) => {
    const [models, roms] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
    return new Map(models.map((model, i) => [String(model), roms[i]]));
  });

/** False if the model has one, which stays. @type {(model: string, bytes: Uint8Array) => Promise<boolean>} */
export const addBootRom = (model, bytes) =>
  write(['bootRoms'], async (store) => {
    const absent = (await result(store.count(model))) === 0;
    if (absent) store.put(bytes, model);
    return absent;
  });

/** @param {string} model */
export const removeBootRom = (model) => write(['bootRoms'], (store) => store.delete(model));
