// Everything that is stored, as one zip that also makes sense when unpacked by hand.
import { Zip, ZipDeflate } from 'fflate';
import { refusal } from '../../common/refusal.js';
import { createCatalog } from '../catalog.js';
import { readSettings } from '../settings.js';
import { FORMAT_VERSION, MANIFEST_NAME, MAX_BACKUP_BYTES } from './manifest.js';

/**
 * @param {{ withRoms?: boolean, onProgress?: (fraction: number) => void }} [options]
 * @returns {Promise<Blob>}
 */
export async function createBackup({ withRoms, onProgress } = {}) {
  /** Blobs, which the browser may move out of memory. @type {Blob[]} */
  const parts = [];
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const chunks = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(/** @type {Uint8Array<ArrayBuffer>} */ (chunk));
  });
  let size = 0;
  /** @type {import('../catalog.js').AddFile} */
  const add = (path, bytes) => {
    size += bytes.length;
    if (size > MAX_BACKUP_BYTES) {
      throw refusal('backup-too-large', 'A backup holds at most 1 GiB. Leave the games out of it.');
    }
    const file = new ZipDeflate(path, { level: 3 });
    zip.add(file);
    file.push(bytes, true);
    parts.push(new Blob(chunks.splice(0)));
    return path;
  };

  const catalog = await createCatalog(add, { withRoms, onProgress });
  const manifest = { version: FORMAT_VERSION, settings: readSettings(), ...catalog };
  add(MANIFEST_NAME, new TextEncoder().encode(JSON.stringify(manifest, null, 1)));
  zip.end();
  return new Blob([...parts, ...chunks], { type: 'application/zip' });
}
