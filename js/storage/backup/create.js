// Everything that is stored, as one zip that also makes sense when unpacked by hand.
import { Zip, ZipDeflate } from 'fflate';
import { refusal } from '../../common/refusal.js';
import { peekSave } from '../battery-save.js';
import { getBootRoms } from '../boot-roms.js';
import { read } from '../database.js';
import { listGameData } from '../game-data.js';
import { result } from '../indexed-db.js';
import { journalledKeys } from '../journal.js';
import { getCover, getGame, getRom } from '../library.js';
import { savedKeys } from '../save-folder.js';
import { readSettings } from '../settings.js';
import { listStates } from '../states.js';
import { listVersions } from '../versions.js';
import { FORMAT_VERSION, MANIFEST_NAME, MAX_BACKUP_BYTES } from './manifest.js';

/** @typedef {(path: string, bytes: Uint8Array) => string} AddFile returns the path */

/** Also the keys of games that left the library, or were only ever played in an embed. */
async function allKeys() {
  const rows = await read(['games', 'states', 'versions', 'gameData'], (...stores) =>
    Promise.all(stores.map((store) => result(store.getAllKeys()))),
  );
  const keys = rows.flat().map((key) => String(Array.isArray(key) ? key[0] : key));
  return [...new Set([...keys, ...(await savedKeys()), ...journalledKeys()])].sort();
}

/**
 * @param {string} key
 * @param {number} number tells games of one name apart
 * @param {AddFile} add
 * @param {boolean} withRoms
 * @returns {Promise<import('./manifest.js').BackedUpGame>}
 */
async function addGame(key, number, add, withRoms) {
  const [entry, rom, cover, save, versions, states, data] = await Promise.all([
    getGame(key),
    withRoms ? getRom(key) : undefined,
    getCover(key),
    peekSave(key),
    listVersions(key),
    listStates(key),
    listGameData(key),
  ]);
  // ASCII, since tools that unpack and zip again disagree about any other letters.
  const words = entry?.name.normalize('NFKD').replace(/\p{M}/gu, '').match(/\w+/g);
  const name = words?.join('-').slice(0, 40) ?? 'game';
  const folder = `games/${number}-${name}`;
  return {
    key,
    entry,
    rom: rom && add(`${folder}/${name}.gb`, rom),
    cover: cover && add(`${folder}/cover.png`, cover),
    save: save ? { file: add(`${folder}/${name}.sav`, save.bytes), time: save.time } : undefined,
    versions: versions.map(({ bytes, time, reason }, i) => ({
      file: add(`${folder}/earlier/${i + 1}.sav`, bytes),
      time,
      reason,
    })),
    states: states.map(({ key: _, bytes, thumbnail, ...facts }, i) => ({
      ...facts,
      file: add(`${folder}/states/${i + 1}.state`, bytes),
      thumbnail: thumbnail && add(`${folder}/states/${i + 1}.png`, thumbnail),
    })),
    data: data.map(({ name, value }) => ({ name, value })),
  };
}

/**
 * @param {{ withRoms?: boolean, onProgress?: (fraction: number) => void }} [options]
 * @returns {Promise<Blob>}
 */
export async function createBackup({ withRoms = true, onProgress } = {}) {
  /** Blobs, which the browser may move out of memory. @type {Blob[]} */
  const parts = [];
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const chunks = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(/** @type {Uint8Array<ArrayBuffer>} */ (chunk));
  });
  let size = 0;
  /** @type {AddFile} */
  const add = (path, bytes) => {
    size += bytes.length;
    if (size > MAX_BACKUP_BYTES) {
      throw refusal('backup-too-large', 'A backup holds at most 1 GiB. Leave the games out of it.');
    }
    const file = new ZipDeflate(path, { level: 3 });
    zip.add(file);
    file.push(bytes, true);
    return path;
  };

  const keys = await allKeys();
  const games = [];
  for (const key of keys) {
    const game = await addGame(key, games.length + 1, add, withRoms);
    const { entry, save, versions, states, data } = game;
    if (entry || save || versions.length || states.length || data.length) games.push(game);
    parts.push(new Blob(chunks.splice(0)));
    onProgress?.(parts.length / keys.length);
  }
  const bootRoms = [...(await getBootRoms())].map(([model, bytes], i) => ({
    model,
    file: add(`boot-roms/${i + 1}.bin`, bytes),
  }));
  const manifest = { version: FORMAT_VERSION, settings: readSettings(), bootRoms, games };
  add(MANIFEST_NAME, new TextEncoder().encode(JSON.stringify(manifest, null, 1)));
  zip.end();
  return new Blob([...parts, ...chunks], { type: 'application/zip' });
}
