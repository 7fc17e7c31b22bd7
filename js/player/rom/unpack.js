// Zip and gzip files. Loaded when one turns up.
import { Gunzip } from 'fflate';
import { concat, MEBIBYTE } from '../../common/bytes.js';
import { refusal } from '../../common/refusal.js';
import { listZip } from '../../storage/zip.js';
import { MAX_ARCHIVE_BYTES, tooLarge } from './limits.js';

/** @typedef {{ name: string, bytes: Uint8Array }} NamedFile */

/** Deflate expands by at most 1,032 times, so a slice overshoots the limit by at most 4 MiB. */
const SLICE_BYTES = 4096;
/** The resource forks and hidden files that archivers add. */
const CLUTTER = /(^|\/)(__MACOSX\/|\.[^/]*$)/;

/** @param {string} name */
const overLimit = (name) =>
  refusal(
    'archive-too-large',
    `${name} is too large: an archive can hold ${MAX_ARCHIVE_BYTES / MEBIBYTE} MiB unpacked.`,
  );

/**
 * The files in a zip or gzip file, named without their folders.
 * @param {Blob | Uint8Array} archive
 * @param {string} [name]
 * @returns {Promise<NamedFile[]>}
 */
export async function unpack(archive, name = 'The archive') {
  const blob = archive instanceof Blob ? archive : new Blob([/** @type {BlobPart} */ (archive)]);
  if (blob.size > MAX_ARCHIVE_BYTES) throw tooLarge(name, MAX_ARCHIVE_BYTES);
  if ((await blob.slice(0, 2).text()) !== 'PK') {
    const bytes = gunzip(new Uint8Array(await blob.arrayBuffer()), name);
    return [{ name: name.replace(/\.gz$/i, ''), bytes }];
  }
  const entries = (await listZip(blob)).filter((entry) => !CLUTTER.test(entry.name));
  if (entries.reduce((total, { size }) => total + size, 0) > MAX_ARCHIVE_BYTES)
    throw overLimit(name);
  const files = [];
  for (const entry of entries) {
    files.push({ name: entry.name.replace(/.*[/\\]/, ''), bytes: await entry.read() });
  }
  return files;
}

/** The size that a gzip file states may be a lie, so it is counted. @param {Uint8Array} packed @param {string} name */
function gunzip(packed, name) {
  /** @type {Uint8Array[]} */
  const parts = [];
  let size = 0;
  const stream = new Gunzip((part) => {
    size += part.length;
    parts.push(part);
  });
  try {
    for (let at = 0; at < packed.length && size <= MAX_ARCHIVE_BYTES; at += SLICE_BYTES) {
      stream.push(packed.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= packed.length);
    }
  } catch {
    throw refusal('archive-damaged', `${name} is damaged or cut short.`);
  }
  if (size > MAX_ARCHIVE_BYTES) throw overLimit(name);
  return concat(parts);
}
