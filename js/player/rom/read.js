// From whatever load() was given to the bytes of a ROM.

import { refusal } from '../../common/refusal.js';
import { applyPatch, identifyFile } from '../../engine/index.js';
import { downloadFile } from './download.js';
import { isArchive, MAX_ARCHIVE_BYTES, ROM_NAME, sizeLimit, tooLarge } from './limits.js';

/** @import { DownloadOptions } from "./download.js" */
/** @import { NamedFile } from "./unpack.js" */

/** A file's bytes, or its address. @typedef {string | URL | Blob | ArrayBuffer | ArrayBufferView} Source */

/** @param {unknown} source @returns {source is string | URL} */
export const isAddress = (source) => typeof source === 'string' || source instanceof URL;

/**
 * @param {Source} source @param {DownloadOptions} options
 * @returns {Promise<NamedFile>}
 */
async function readFile(source, options) {
  if (isAddress(source)) return downloadFile(source, options);
  if (source instanceof Blob) {
    const name = source instanceof File ? source.name : '';
    const limit =
      options.maxBytes ?? sizeLimit(new Uint8Array(await source.slice(0, 8).arrayBuffer()));
    if (source.size > limit) throw tooLarge(name || 'The file', limit);
    return { name, bytes: new Uint8Array(await source.arrayBuffer()) };
  }
  if (source instanceof ArrayBuffer) return { name: '', bytes: new Uint8Array(source) };
  if (!ArrayBuffer.isView(source)) {
    throw refusal('invalid-argument', 'A game is loaded from bytes, a Blob or an address.');
  }
  return { name: '', bytes: new Uint8Array(source.buffer, source.byteOffset, source.byteLength) };
}

/**
 * The file itself, or of an archive the first file of the wanted kind.
 * @param {NamedFile} file @param {"rom" | "patch"} kind
 */
async function unwrap(file, kind) {
  if (!isArchive(file.bytes)) return file;
  const name = file.name || 'The archive';
  const files = await (await import('./unpack.js')).unpack(file.bytes, name);
  for (const entry of files) if ((await identifyFile(entry.bytes)) === kind) return entry;
  const named = kind === 'rom' ? files.find((entry) => ROM_NAME.test(entry.name)) : undefined;
  // A lone file that is something else is passed on, to be refused for what it is.
  const found = named ?? (files.length === 1 ? files[0] : undefined);
  if (found) return found;
  throw refusal(
    `archive-without-${kind}`,
    `${name} holds no ${kind === 'rom' ? 'Game Boy ROM' : kind}.`,
  );
}

/**
 * @param {Source} source @param {Source | null | undefined} patch @param {DownloadOptions} options
 * @returns {Promise<NamedFile>}
 */
export async function readRom(source, patch, options) {
  const rom = await unwrap(await readFile(source, options), 'rom');
  if (!patch) return rom;
  const changes = await unwrap(
    await readFile(patch, { ...options, maxBytes: MAX_ARCHIVE_BYTES }),
    'patch',
  );
  return { name: rom.name, bytes: await applyPatch(rom.bytes, changes.bytes) };
}
