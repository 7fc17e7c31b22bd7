// Reads a zip one entry at a time. fflate inflates; its own unzip is not used because it needs the
// whole archive in memory, checks no CRC and inflates past the size that an entry declares.
import { crc32 } from '../common/bytes.js';
import { inflate } from '../common/inflate.js';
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
/** A read from a Blob takes about a millisecond however small it is, so small files share one. */
const READ_AHEAD = 1 << 20;

const decoder = new TextDecoder();
const damaged = () => refusal('archive-damaged', 'This zip is damaged or cut short.');

/** @typedef {{ size: number, view: (start: number, size: number) => Promise<DataView<ArrayBuffer>> }} Source */

/** @param {Blob} blob @param {number} readAhead @returns {Source} */
function sourceOf(blob, readAhead) {
  let held = { start: 0, buffer: new ArrayBuffer(0) };
  return {
    size: blob.size,
    async view(start, size) {
      if (start + size > blob.size) throw damaged();
      if (start < held.start || start + size > held.start + held.buffer.byteLength) {
        const from = start - (start % readAhead);
        const end = Math.max(start + size, from + readAhead);
        held = { start: from, buffer: await blob.slice(from, end).arrayBuffer() };
      }
      return new DataView(held.buffer, start - held.start, size);
    },
  };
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
 * @param {Source} source
 * @param {DataView} record of the central directory
 * @returns {ZipEntry}
 */
function entryOf(source, record) {
  const [size, packedSize, offset] = extentOf(record);
  const name = decoder.decode(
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
    const local = await source.view(offset, LOCAL_SIZE);
    const start = offset + LOCAL_SIZE + local.getUint16(26, true) + local.getUint16(28, true);
    const { buffer, byteOffset } = await source.view(start, packedSize);
    let bytes = new Uint8Array(buffer, byteOffset, packedSize);
    try {
      bytes = method === DEFLATED ? inflate(bytes, size) : bytes.slice();
    } catch {
      throw damaged();
    }
    if (bytes.length !== size || crc32(bytes) !== record.getUint32(16, true)) throw damaged();
    return bytes;
  }
  return { name, size, read };
}

/** @param {Source} source */
async function readDirectory(source) {
  const tailSize = Math.min(source.size, END_SIZE + MAX_COMMENT);
  const tail = await source.view(source.size - tailSize, tailSize);
  let end = tailSize - END_SIZE;
  while (tail.getUint32(end, true) !== END_SIGNATURE) end--;
  const size = tail.getUint32(end + 12, true);
  let start = tail.getUint32(end + 16, true);
  if (start === ZIP64_MARK) {
    const end64 = await source.view(Number(tail.getBigUint64(end - 12, true)), 56);
    start = Number(end64.getBigUint64(48, true));
  }
  if (size > MAX_DIRECTORY) throw refusal('archive-too-large', 'This zip holds too many files.');
  return source.view(start, size);
}

/**
 * Lists a zip's files, reading only its directory.
 * @param {Blob} blob
 * @param {{ whole?: boolean }} [options] `whole` reads all of it at once, so that the order of its
 *   files costs nothing
 * @returns {Promise<ZipEntry[]>}
 */
export async function listZip(blob, { whole = false } = {}) {
  const source = sourceOf(blob, whole ? blob.size + 1 : READ_AHEAD);
  try {
    const directory = await readDirectory(source);
    const entries = [];
    for (let at = 0; at < directory.byteLength; ) {
      const record = new DataView(
        directory.buffer,
        directory.byteOffset + at,
        directory.byteLength - at,
      );
      if (record.getUint32(0, true) !== ENTRY_SIGNATURE) throw damaged();
      entries.push(entryOf(source, record));
      at += [28, 30, 32].reduce((sum, field) => sum + record.getUint16(field, true), ENTRY_SIZE);
    }
    return entries.filter(({ name }) => !name.endsWith('/'));
  } catch (error) {
    // Every offset is read through a DataView, which throws on one that points outside.
    throw error instanceof RangeError ? damaged() : error;
  }
}
