// Reads a zip one entry at a time. fflate inflates; its own unzip is not used because it needs the
// whole archive in memory, checks no CRC and inflates past the size that an entry declares.
import { Inflate } from 'fflate';
import { crc32 } from '../common/bytes.js';
import { refusal } from '../common/refusal.js';

/**
 * @typedef {object} ZipEntry
 * @property {string} name with its folders
 * @property {number} size unpacked. `read` never makes more, so check this before calling it.
 * @property {() => Promise<Uint8Array<ArrayBuffer>>} read
 */

const END_SIGNATURE = 0x06054b50;
const END_SIZE = 22;
const ENTRY_SIGNATURE = 0x02014b50;
const ENTRY_SIZE = 46;
const LOCAL_SIZE = 30;
const MAX_COMMENT = 0xffff;
const MAX_DIRECTORY = 16 << 20;
const ZIP64_MARK = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
/** Deflate expands at most 1032 times, so one step of this size makes at most 16 MiB. */
const STEP = 16 << 10;

const damaged = () => refusal('archive-damaged', 'This zip is damaged or cut short.');

/** @type {(blob: Blob, start: number, size: number) => Promise<DataView<ArrayBuffer>>} */
async function viewOf(blob, start, size) {
  if (start + size > blob.size) throw damaged();
  return new DataView(await blob.slice(start, start + size).arrayBuffer());
}

/**
 * @param {Uint8Array} packed
 * @param {number} size
 */
function inflate(packed, size) {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const inflater = new Inflate((chunk) => {
    bytes.set(chunk, filled); // throws rather than pass the declared size
    filled += chunk.length;
  });
  for (let at = 0; at < packed.length; at += STEP) {
    inflater.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
  }
  return bytes.subarray(0, filled);
}

/**
 * The sizes and the offset of a directory record. Some writers put even small ones in a ZIP64 field.
 * @param {DataView} record
 */
function extentOf(record) {
  const extent = [24, 20, 42].map((at) => record.getUint32(at, true));
  let at = ENTRY_SIZE + record.getUint16(28, true);
  if (!extent.includes(ZIP64_MARK)) return extent;
  while (record.getUint16(at, true) !== 1) at += 4 + record.getUint16(at + 2, true);
  let field = 0;
  return extent.map((value) =>
    value === ZIP64_MARK ? Number(record.getBigUint64(at + 4 + 8 * field++, true)) : value,
  );
}

/**
 * @param {Blob} blob
 * @param {DataView} record of the central directory
 * @returns {ZipEntry}
 */
function entryOf(blob, record) {
  const [size, packedSize, offset] = extentOf(record);
  const name = new TextDecoder().decode(
    new Uint8Array(record.buffer, record.byteOffset + ENTRY_SIZE, record.getUint16(28, true)),
  );
  async function read() {
    const method = record.getUint16(10, true);
    if (record.getUint16(8, true) & 1) {
      throw refusal('archive-encrypted', 'This zip has a password. Unpack it first.');
    }
    if (method !== STORED && method !== DEFLATED) {
      throw refusal(
        'archive-unsupported',
        'This zip uses an unusual compression. Unpack it first.',
      );
    }
    if (packedSize > size * 1.2 + 1024) throw damaged();
    const local = await viewOf(blob, offset, LOCAL_SIZE);
    const start = offset + LOCAL_SIZE + local.getUint16(26, true) + local.getUint16(28, true);
    let bytes = new Uint8Array((await viewOf(blob, start, packedSize)).buffer);
    try {
      if (method === DEFLATED) bytes = inflate(bytes, size);
    } catch {
      throw damaged();
    }
    if (bytes.length !== size || crc32(bytes) !== record.getUint32(16, true)) throw damaged();
    return bytes;
  }
  return { name, size, read };
}

/** @param {Blob} blob */
async function readDirectory(blob) {
  const tailSize = Math.min(blob.size, END_SIZE + MAX_COMMENT);
  const tail = await viewOf(blob, blob.size - tailSize, tailSize);
  let end = tailSize - END_SIZE;
  while (tail.getUint32(end, true) !== END_SIGNATURE) end--;
  const size = tail.getUint32(end + 12, true);
  let start = tail.getUint32(end + 16, true);
  if (start === ZIP64_MARK) {
    const end64 = await viewOf(blob, Number(tail.getBigUint64(end - 12, true)), 56);
    start = Number(end64.getBigUint64(48, true));
  }
  if (size > MAX_DIRECTORY) throw refusal('archive-too-large', 'This zip holds too many files.');
  return viewOf(blob, start, size);
}

/**
 * Lists a zip's files, reading only its directory.
 * @param {Blob} blob
 * @returns {Promise<ZipEntry[]>}
 */
export async function listZip(blob) {
  try {
    const directory = await readDirectory(blob);
    const entries = [];
    for (let at = 0; at < directory.byteLength; ) {
      const record = new DataView(directory.buffer, at);
      if (record.getUint32(0, true) !== ENTRY_SIGNATURE) throw damaged();
      entries.push(entryOf(blob, record));
      at += [28, 30, 32].reduce((sum, field) => sum + record.getUint16(field, true), ENTRY_SIZE);
    }
    return entries.filter(({ name }) => !name.endsWith('/'));
  } catch (error) {
    // Every offset is read through a DataView, which throws on one that points outside.
    throw error instanceof RangeError ? damaged() : error;
  }
}
