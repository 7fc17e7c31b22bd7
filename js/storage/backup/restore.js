// Restoring adds to what is stored. Where both have a save or a state, the one that loses is kept.

import { sameBytes } from '../../common/bytes.js';
import { refusal } from '../../common/refusal.js';
import { BatterySave, peekSave } from '../battery-save.js';
import { getBootRoms, setBootRom } from '../boot-roms.js';
import { getGameData, putGameData } from '../game-data.js';
import { getGame, putCover, putGame } from '../library.js';
import { writeSettings } from '../settings.js';
import { getState, putState, replaceState, resumeSlot, undoSlot } from '../states.js';
import { keepVersion } from '../versions.js';
import {
  damagedBackup,
  MANIFEST_NAME,
  MAX_BACKUP_BYTES,
  MAX_FILE_BYTES,
  parseManifest,
} from './manifest.js';

/**
 * @import { BackedUpGame, Manifest } from './manifest.js'
 * @import { ZipEntry } from '../zip.js'
 * @typedef {object} Backup
 * @property {Manifest} manifest
 * @property {(path: string) => Promise<Uint8Array>} read
 * @typedef {(fraction: number) => void} OnProgress
 */

/**
 * The manifest may be in a folder, if the backup was unpacked and zipped again.
 * @param {ZipEntry[]} entries
 */
export const findManifest = (entries) =>
  entries.find(({ name }) => name.split('/').at(-1) === MANIFEST_NAME);

/**
 * Checks a whole backup, and changes nothing.
 * @param {ZipEntry[]} entries
 * @param {OnProgress} [onProgress]
 * @returns {Promise<Backup>}
 */
export async function openBackup(entries, onProgress) {
  const found = findManifest(entries);
  if (!found) throw refusal('not-a-backup', `This is no backup: it has no ${MANIFEST_NAME}.`);
  const limit = (/** @type {number} */ size) => {
    if (size <= MAX_BACKUP_BYTES) return;
    throw refusal('backup-too-large', 'This backup unpacks to more than the limit of 1 GiB.');
  };
  limit(entries.reduce((sum, { size }) => sum + size, 0));
  if (entries.some(({ size }) => size > MAX_FILE_BYTES)) {
    throw damagedBackup('it holds a file larger than any that Dotclock stores');
  }
  const root = found.name.slice(0, -MANIFEST_NAME.length);
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  /** @type {Map<string, ZipEntry>} */
  const used = new Map();
  const manifest = parseManifest(await found.read(), (path) => {
    const entry = byName.get(root + path);
    // One file named many times would get round the limit.
    if (used.has(path)) throw damagedBackup(`${path} is listed twice`);
    if (entry) used.set(path, entry);
    return Boolean(entry);
  });
  let checked = 0;
  for (const entry of used.values()) {
    await entry.read();
    onProgress?.(++checked / used.size);
  }
  return { manifest, read: (path) => /** @type {ZipEntry} */ (used.get(path)).read() };
}

/**
 * The games whose stored save is newer than the backup's, and differs from it.
 * @param {Backup} backup
 */
export async function newerHere({ manifest, read }) {
  const games = [];
  for (const game of manifest.games) {
    const stored = game.save && (await peekSave(game.key));
    if (!game.save || !stored || stored.time <= game.save.time) continue;
    if (!sameBytes(stored.bytes, await read(game.save.file))) games.push(game);
  }
  return games;
}

/** @type {(game: BackedUpGame, backup: Backup, keepNewer: boolean) => Promise<void>} */
async function restoreSaves({ key, save, versions }, { read }, keepNewer) {
  for (const { file, time, reason } of [...versions].reverse()) {
    await keepVersion(key, { bytes: await read(file), time }, reason);
  }
  if (!save) return;
  const [bytes, stored] = await Promise.all([read(save.file), peekSave(key)]);
  if (sameBytes(bytes, stored?.bytes)) return;
  if (keepNewer && stored && stored.time > save.time) {
    return keepVersion(key, { bytes, time: save.time }, 'replaced');
  }
  await BatterySave.replace(key, { bytes, time: save.time });
}

/** @type {(game: BackedUpGame, backup: Backup, keepNewer: boolean) => Promise<void>} */
async function restoreStates({ key, states }, { read }, keepNewer) {
  const isSlot = (/** @type {string} */ slot) => /^\d+$/.test(slot);
  // Numbered slots go first: what they displace has the better claim to their undo slots.
  const ordered = [...states].sort((a, b) => Number(isSlot(b.slot)) - Number(isSlot(a.slot)));
  for (const { file, thumbnail, ...facts } of ordered) {
    const state = { ...facts, key, bytes: await read(file) };
    if (thumbnail) Object.assign(state, { thumbnail: await read(thumbnail) });
    const stored = await getState(key, state.slot);
    if (sameBytes(stored?.bytes, state.bytes)) continue;
    const wins = !stored || !keepNewer || stored.time < state.time;
    if (isSlot(state.slot)) {
      await (wins ? replaceState(state) : putState({ ...state, slot: undoSlot(state.slot) }));
    } else if (!stored || (wins && state.slot === resumeSlot(state.model))) {
      await putState(state);
    }
  }
}

/** @type {(game: BackedUpGame, backup: Backup) => Promise<void>} */
async function restoreShelf({ key, entry, rom, cover, data }, { read }) {
  const stored = await getGame(key);
  if (entry && (!stored || stored.hash === entry.hash)) {
    await putGame(stored ?? { ...entry, key }, rom ? await read(rom) : null);
    if (cover && !stored) await putCover(key, await read(cover));
  }
  for (const { name, value } of data) {
    if ((await getGameData(key, name)) === undefined) await putGameData(key, name, value);
  }
}

/**
 * Safe to run again if it fails half way.
 * @param {Backup} backup
 * @param {{ keepNewer?: boolean, onProgress?: OnProgress }} [options] `keepNewer` lets a stored
 *   save or state that is newer than the backup's stay the current one
 */
export async function restoreBackup(backup, { keepNewer = true, onProgress } = {}) {
  const { games, bootRoms, settings } = backup.manifest;
  // Saves first: if the store fills up, what is left out can be had again.
  const steps = [restoreSaves, restoreStates, restoreShelf];
  let done = 0;
  for (const step of steps) {
    for (const game of games) {
      await step(game, backup, keepNewer);
      onProgress?.(++done / (steps.length * games.length));
    }
  }
  const held = await getBootRoms();
  for (const { model, file } of bootRoms) {
    if (!held.has(model)) await setBootRom(model, await backup.read(file));
  }
  writeSettings(settings);
}
