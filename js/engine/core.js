// The WebAssembly core: one instance, shared by every machine, and the ways across its boundary.
// Any call into it may grow its memory, so views are asked for after a call and never kept.
import { refusal } from '../common/refusal.js';
import { compileFile, coreUrl } from './core-file.js';

/**
 * The functions that web/*.c marks with EXPORT, once `loadCore()` has resolved.
 * @type {Record<string, (...args: any[]) => any>}
 */
export let core;

/** @type {WebAssembly.Memory} */
let memory;
/** @type {Uint8Array<ArrayBuffer>} */
let bytes;
/** @type {Float32Array<ArrayBuffer>} */
let floats;
/** @type {DataView<ArrayBuffer>} */
let fields;
/** @type {Promise<void> | undefined} */
let loading;

function refreshViews() {
  bytes = new Uint8Array(memory.buffer);
  floats = new Float32Array(memory.buffer);
  fields = new DataView(memory.buffer);
}

async function instantiate() {
  const instance = await WebAssembly.instantiate(await compileFile(await coreUrl()), {
    env: { emscripten_notify_memory_growth: refreshViews },
  });
  memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
  refreshViews();
  // Calls through a plain object's properties are cheaper than through the frozen exports.
  core = /** @type {typeof core} */ ({ ...instance.exports });
  core._initialize();
}

/** Loads the core once. A failure is not remembered, so a later call tries again. */
export function loadCore() {
  loading ??= instantiate().catch((cause) => {
    loading = undefined;
    throw refusal('core-unavailable', `The emulator could not be loaded: ${cause.message}`);
  });
  return loading;
}

/** The core's memory as bytes. Valid until the next call into the core. */
export const heap = () => bytes;

/** The core's memory as floats. Valid until the next call into the core. */
export const heapFloats = () => floats;

/** The core's memory, for reading structs (little-endian). Valid until the next call into it. */
export const heapView = () => fields;

/**
 * Bytes that the caller may keep.
 * @param {number} pointer
 * @param {number} size
 */
export const copyOut = (pointer, size) => bytes.slice(pointer, pointer + size);

/**
 * A view of any kind of binary data as bytes.
 * @param {ArrayBuffer | ArrayBufferView} data
 * @param {string} what names the data in a refusal
 */
export function toBytes(data, what = 'The data') {
  if (ArrayBuffer.isView(data))
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // Not `instanceof`, which fails for a buffer from another frame or test sandbox.
  if (Object.prototype.toString.call(data) === '[object ArrayBuffer]') return new Uint8Array(data);
  throw refusal('invalid-argument', `${what} must be a Uint8Array or an ArrayBuffer.`);
}

/**
 * A block of the core's memory, to be given back with `core.release`.
 * @param {number} size
 * @returns {number}
 */
export function allocate(size) {
  const pointer = size < 2 ** 31 && core.allocate(size);
  if (!pointer) throw refusal('out-of-memory', `There is no memory left for ${size} bytes.`);
  return pointer;
}

/**
 * Lends `use` a block of the core's memory.
 * @template T
 * @param {number} size
 * @param {(pointer: number) => T} use
 */
export function withScratch(size, use) {
  const pointer = allocate(size);
  try {
    return use(pointer);
  } finally {
    core.release(pointer);
  }
}

/**
 * Lends `use` a copy of `data` in the core's memory. Memory never shrinks: check the size first.
 * @template T
 * @param {ArrayBuffer | ArrayBufferView} data
 * @param {(pointer: number, size: number) => T} use
 */
export function withBytes(data, use) {
  const source = toBytes(data);
  return withScratch(source.length, (pointer) => {
    bytes.set(source, pointer);
    return use(pointer, source.length);
  });
}

/**
 * Lends `use` a zero-terminated UTF-8 copy of `text`.
 * @template T
 * @param {string} text
 * @param {(pointer: number, length: number) => T} use
 */
export const withString = (text, use) =>
  withBytes(new TextEncoder().encode(`${text}\0`), (pointer, size) => use(pointer, size - 1));

/** @param {number} pointer to zero-terminated UTF-8 */
export const readString = (pointer) =>
  new TextDecoder().decode(bytes.subarray(pointer, bytes.indexOf(0, pointer)));

/** @param {number} pointer to a list that NUMBERS() in web/export.h made */
export function readNumbers(pointer) {
  const numbers = [];
  for (let i = 1, count = fields.getInt32(pointer, true); i <= count; i++) {
    numbers.push(fields.getInt32(pointer + 4 * i, true));
  }
  return numbers;
}

/**
 * Throws the DotclockError that a C function returned, unless it returned DOTCLOCK_OK.
 * @param {number} pointer
 */
export function check(pointer) {
  if (!pointer) return;
  const field = (/** @type {number} */ at) => readString(fields.getUint32(pointer + at, true));
  throw refusal(field(0), field(4));
}

/** The key under which a GameBoy keeps its `Dotclock *`: 0 once it is disposed. */
export const MACHINE = Symbol('machine');

/**
 * The `Dotclock *` of a GameBoy that is still alive.
 * @param {{ [MACHINE]: number }} gb
 */
export function machineOf(gb) {
  const pointer = gb[MACHINE];
  if (!pointer) throw refusal('disposed', 'This GameBoy has been disposed.');
  return pointer;
}

/** The key of the GameBoy method that must be called before anything runs one of its frames. */
export const BEFORE_FRAME = Symbol('before frame');

/**
 * Refuses anything but a whole number from 0 to `max`.
 * @param {number} value
 * @param {string} what names the value in the refusal
 * @param {number} max
 */
export function requireInteger(value, what, max) {
  if (Number.isInteger(value) && value >= 0 && value <= max) return;
  const range = max < 2 ** 32 ? `from 0 to ${max}` : 'and not negative';
  const got = typeof value === 'number' ? value : `a value of type ${typeof value}`;
  throw refusal('invalid-argument', `${what} must be a whole number ${range}, not ${got}.`);
}
