// Reading and writing the user's files, with refusals that name the file and the cause.
import fs from 'node:fs';
import path from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { refusal } from '../common/refusal.js';
import { isArchive } from '../player/rom/limits.js';
import { unpack } from '../player/rom/unpack.js';
import { usageError } from './terminal.js';

const MAX_FILE_BYTES = 64 << 20;

/** A system error in words. @param {unknown} error */
export function causeOf(error) {
  const { errno, message } = /** @type {NodeJS.ErrnoException} */ (error);
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/**
 * @template T
 * @param {'read' | 'write'} verb
 * @param {string} file
 * @param {() => T} work
 */
export function onFile(verb, file, work) {
  try {
    return work();
  } catch (error) {
    throw refusal(`cannot-${verb}`, `Cannot ${verb} ${file}: ${causeOf(error)}.`);
  }
}

/** @param {string} file */
export const readFile = (file) =>
  onFile('read', file, () => {
    const stats = fs.statSync(file);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is no file');
    if (stats.size > MAX_FILE_BYTES) throw new Error('it is larger than 64 MiB');
    return fs.readFileSync(file);
  });

/** A file, or the one file that it holds if it is compressed. @param {string} file */
export async function readUnpacked(file) {
  const bytes = readFile(file);
  if (!isArchive(bytes)) return bytes;
  const held = await unpack(bytes, file);
  if (held.length === 1) return held[0].bytes;
  throw refusal(
    'archive-ambiguous',
    `${file} holds ${held.length} files. Unpack it, and name one.`,
  );
}

/** Opens a file for writing, and makes its folder if need be. @param {string} file */
export function createFile(file) {
  const descriptor = onFile('write', file, () => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    return fs.openSync(file, 'w');
  });
  return {
    /** @param {string | Uint8Array} data */
    write: (data) => onFile('write', file, () => fs.writeFileSync(descriptor, data)),
    close: () => fs.closeSync(descriptor),
  };
}

/** @param {string} file @param {string | Uint8Array} data */
export function writeFile(file, data) {
  const output = createFile(file);
  output.write(data);
  output.close();
}

/**
 * Refuses outputs that would replace an input, or each other.
 * @param {(string | undefined)[]} inputs
 * @param {(string | undefined)[]} outputs
 */
export function requireSeparate(inputs, outputs) {
  /** @param {string} file */
  const identity = (file) => (fs.existsSync(file) ? fs.realpathSync(file) : path.resolve(file));
  const taken = new Set(inputs.flatMap((file) => (file ? [identity(file)] : [])));
  for (const file of outputs) {
    if (!file || file.startsWith('/dev/')) continue;
    if (taken.has(identity(file))) throw usageError(`${file} is named twice: it would be lost.`);
    taken.add(identity(file));
  }
}

/**
 * Runs `work`, and puts the file's name before a refusal.
 * @template T
 * @param {string} file
 * @param {() => T} work
 * @returns {Promise<Awaited<T>>}
 */
export async function about(file, work) {
  try {
    return await work();
  } catch (error) {
    const { code, message } = /** @type {Error & { code?: string }} */ (error);
    throw code && !message.includes(file) ? refusal(code, `${file}: ${message}`) : error;
  }
}
