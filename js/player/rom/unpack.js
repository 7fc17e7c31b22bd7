// Zip, gzip and RetroArch's RZIP files. Loaded when one turns up.
import { Gunzip } from 'fflate';
import { concat, crc32, MEBIBYTE } from '../../common/bytes.js';
import { INFLATE_STEP, inflate } from '../../common/inflate.js';
import { refusal } from '../../common/refusal.js';
import { listZip } from '../../storage/zip.js';
import { isRzip, MAX_ARCHIVE_BYTES, tooLarge } from './limits.js';

/** @typedef {{ name: string, bytes: Uint8Array }} NamedFile */

/** Each file of a zip, chunk of an RZIP or member of a gzip has a cost of its own, even if empty. */
const MAX_FILES = 32768;
const MAX_PARTS = 2048;
/** No gzip header or stored block is this long. fflate copies such input again at every step. */
const MAX_BYTES_WITHOUT_OUTPUT = 256 << 10;
/** The resource forks and hidden files that archivers add. */
const CLUTTER = /(^|\/)(__MACOSX\/|\.[^/]*$)/;

/** @param {string} name */
const overLimit = (name) =>
  refusal(
    'archive-too-large',
    `${name} is too large: an archive can hold ${MAX_ARCHIVE_BYTES / MEBIBYTE} MiB unpacked.`,
  );

/** @param {string} name */
const damaged = (name) => refusal('archive-damaged', `${name} is damaged or cut short.`);

/** @param {Uint8Array} bytes */
const viewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/**
 * The files in an archive, named without their folders.
 * @param {Blob | Uint8Array} archive
 * @param {string} [name]
 * @returns {Promise<NamedFile[]>}
 */
export async function unpack(archive, name = 'The archive') {
  const blob = archive instanceof Blob ? archive : new Blob([/** @type {BlobPart} */ (archive)]);
  if (blob.size > MAX_ARCHIVE_BYTES) throw tooLarge(name, MAX_ARCHIVE_BYTES);
  if ((await blob.slice(0, 2).text()) === 'PK') return unzip(blob, name);
  const packed = new Uint8Array(await blob.arrayBuffer());
  if (isRzip(packed)) return [{ name, bytes: unrzip(packed, name, MAX_ARCHIVE_BYTES) }];
  return [{ name: name.replace(/\.gz$/i, ''), bytes: gunzip(packed, name) }];
}

/** @param {Blob} blob @param {string} name */
async function unzip(blob, name) {
  const entries = (await listZip(blob, { whole: true })).filter(
    (entry) => !CLUTTER.test(entry.name),
  );
  if (entries.length > MAX_FILES) {
    throw refusal('archive-too-large', `${name} holds more than ${MAX_FILES} files.`);
  }
  let room = MAX_ARCHIVE_BYTES - entries.reduce((total, { size }) => total + size, 0);
  if (room < 0) throw overLimit(name);
  const files = [];
  for (const entry of entries) {
    const file = { name: entry.name.split(/[/\\]/).pop() ?? '', bytes: await entry.read() };
    if (isRzip(file.bytes)) {
      file.bytes = unrzip(file.bytes, file.name, room);
      room -= file.bytes.length;
    }
    files.push(file);
  }
  return files;
}

/** The checksum of zlib. @param {Uint8Array} bytes */
function adler32(bytes) {
  let low = 1;
  let high = 0;
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes[i]) % 65521;
    high = (high + low) % 65521;
  }
  return high * 0x10000 + low;
}

/**
 * After 8 bytes of signature come a u32 size of a chunk and a u64 total, then zlib chunks, each
 * after its u32 length.
 * @param {Uint8Array} packed @param {string} name @param {number} limit
 */
function unrzip(packed, name, limit) {
  const HEADER_SIZE = 20;
  if (packed.length < HEADER_SIZE) throw damaged(name);
  const view = viewOf(packed);
  const chunkSize = view.getUint32(8, true);
  const total = Number(view.getBigUint64(12, true));
  if (total > limit) throw overLimit(name);
  if (packed[6] !== 1 || total > chunkSize * MAX_PARTS) throw damaged(name);
  const bytes = new Uint8Array(total);
  try {
    for (let at = HEADER_SIZE, filled = 0; filled < total; filled += chunkSize) {
      const end = at + 4 + view.getUint32(at, true);
      const checksum = view.getUint32(end - 4);
      const chunk = inflate(packed.subarray(at + 6, end - 4), Math.min(chunkSize, total - filled));
      if (adler32(chunk) !== checksum) throw damaged(name);
      bytes.set(chunk, filled);
      at = end;
    }
  } catch {
    throw damaged(name);
  }
  return bytes;
}

/**
 * fflate checks neither that a gzip file is whole nor its CRC. A few bytes of padding may follow.
 * @param {Uint8Array} packed @param {Uint8Array} lastMember
 */
function endsInTrailer(packed, lastMember) {
  const tail = viewOf(packed.subarray(10).subarray(-32));
  const crc = crc32(lastMember);
  for (let at = tail.byteLength - 8; at >= 0; at--) {
    if (tail.getUint32(at, true) === crc && tail.getUint32(at + 4, true) === lastMember.length)
      return true;
  }
  return false;
}

/** The size that a gzip file states may be a lie, so it is counted. @param {Uint8Array} packed @param {string} name */
function gunzip(packed, name) {
  /** @type {Uint8Array[]} */
  const parts = [];
  const memberStarts = [0];
  let size = 0;
  let at = 0;
  let lastOutputAt = 0;
  const stream = new Gunzip((part) => {
    if (part.length) lastOutputAt = at;
    size += part.length;
    parts.push(part);
  });
  stream.onmember = () => {
    if (memberStarts.push(size) > MAX_PARTS) throw damaged(name);
  };
  try {
    for (; at < packed.length && size <= MAX_ARCHIVE_BYTES; at += INFLATE_STEP) {
      if (at - lastOutputAt > MAX_BYTES_WITHOUT_OUTPUT) throw damaged(name);
      stream.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
    }
  } catch {
    throw damaged(name);
  }
  if (size > MAX_ARCHIVE_BYTES) throw overLimit(name);
  const bytes = concat(parts);
  if (!endsInTrailer(packed, bytes.subarray(memberStarts.at(-1)))) throw damaged(name);
  return bytes;
}
