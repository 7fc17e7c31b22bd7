// Opens a backup's zip as a library that merge.js can add to the stored one.
import { refusal } from '../../common/refusal.js';
import { mergeLibrary } from '../merge.js';
import { writeSettings } from '../settings.js';
import {
  damagedBackup,
  MANIFEST_NAME,
  MAX_BACKUP_BYTES,
  MAX_FILE_BYTES,
  parseManifest,
} from './manifest.js';

export { differingSaves } from '../merge.js';

/**
 * @import { Manifest } from './manifest.js'
 * @import { ZipEntry } from '../zip.js'
 * @typedef {object} Backup
 * @property {Manifest} catalog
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
  return { catalog: manifest, read: (path) => /** @type {ZipEntry} */ (used.get(path)).read() };
}

/** @type {(backup: Backup, options?: Parameters<typeof mergeLibrary>[1]) => Promise<void>} */
export async function restoreBackup(backup, options) {
  await mergeLibrary(backup, options);
  writeSettings(backup.catalog.settings);
}
