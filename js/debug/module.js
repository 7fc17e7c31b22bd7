// The debugger's WebAssembly: a side module, linked at run time to the core that is loaded. The two
// share one memory and one table of functions, so the debugger works on any machine as it is.
import { refusal } from '../common/refusal.js';
import { allocate, core, heap, loadCore, readString, withString } from '../engine/core.js';

/** @import { Location } from './types.js' */

/**
 * The functions that web/debug/*.c marks with EXPORT, once `loadModule()` has resolved.
 * @type {Record<string, (...args: any[]) => any>}
 */
export let native;

/** Who hears the events of each `Debugger *`. @type {Map<number, (event: any) => void>} */
export const listeners = new Map();

const STACK_BYTES = 256 * 1024;
const ALIGNMENT = 16;

async function compile() {
  const url = new URL('../../dist/wasm/debugger.wasm', import.meta.url);
  // Only Node and its kin have a dirname. The build removes this branch from bundles.
  if (import.meta.dirname) {
    return WebAssembly.compile(await (await import('node:fs/promises')).readFile(url));
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status} for ${url}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * The room that a side module asks for, in the first part of its `dylink.0` section (WebAssembly
 * tool conventions, "Dynamic Linking").
 * @param {WebAssembly.Module} module
 */
function roomFor(module) {
  const bytes = new Uint8Array(WebAssembly.Module.customSections(module, 'dylink.0')[0]);
  let at = 0;
  /** @returns {number} */
  const leb128 = () => (bytes[at] < 0x80 ? bytes[at++] : bytes[at++] - 0x80 + leb128() * 0x80);
  const [, , dataBytes, , functions] = Array.from({ length: 5 }, leb128);
  return { dataBytes, functions };
}

/** Zeroed and aligned. @param {number} size */
function reserve(size) {
  const start = Math.ceil(allocate(size + ALIGNMENT) / ALIGNMENT) * ALIGNMENT;
  heap().fill(0, start, start + size);
  return start;
}

async function instantiate() {
  const [module] = await Promise.all([compile(), loadCore()]);
  const { dataBytes, functions } = roomFor(module);
  const table = /** @type {any} */ (core.__indirect_function_table);
  const stackTop = reserve(STACK_BYTES) + STACK_BYTES;
  const { exports } = await WebAssembly.instantiate(module, {
    env: {
      ...core,
      __memory_base: reserve(dataBytes),
      __table_base: table.grow(functions),
      __stack_pointer: new WebAssembly.Global({ value: 'i32', mutable: true }, stackTop),
      debugger_event: (/** @type {number} */ from, /** @type {number} */ json) =>
        listeners.get(from)?.(answer(json)),
    },
  });
  native = /** @type {typeof native} */ ({ ...exports });
  native.__wasm_apply_data_relocs?.();
  native.__wasm_call_ctors?.();
}

/** @type {Promise<void> | undefined} */
let loading;

/** Loads the module once. A failure is not remembered, so a later call tries again. */
export function loadModule() {
  loading ??= instantiate().catch((cause) => {
    loading = undefined;
    throw refusal('debugger-unavailable', `The debugger could not be loaded: ${cause.message}`);
  });
  return loading;
}

/**
 * Reads what an export wrote with web/debug/json.h, and throws it if it is a refusal.
 * @param {number} pointer
 * @returns {any}
 */
export function answer(pointer) {
  if (!pointer) throw refusal('out-of-memory', 'There is no memory left for the debugger.');
  const value = JSON.parse(readString(pointer));
  if (value?.refusal) throw refusal(value.refusal, value.message);
  return value;
}

/**
 * Lends `use` a copy of each text in the core's memory.
 * @template T
 * @param {string[]} texts
 * @param {(...pointers: number[]) => T} use
 * @returns {T}
 */
export const withStrings = ([first, ...rest], use) =>
  withString(first, (at) =>
    rest.length ? withStrings(rest, (...others) => use(at, ...others)) : use(at),
  );

/** As in core/debug/place.h. */
const SPECIAL_BANKS = { palette: 0x7ffd, boot: 0x7ffe, any: 0x7fff };

/** A place as C has it. @param {Exclude<Location, string>} location */
export function packPlace(location) {
  const { address, bank } = typeof location === 'number' ? { address: location } : (location ?? {});
  const number = typeof bank === 'number' ? bank : SPECIAL_BANKS[bank ?? 'any'];
  if ((address & 0xffff) !== address || (number & 0x7fff) !== number) {
    throw refusal('invalid-argument', `There is no such place: ${JSON.stringify(location)}.`);
  }
  return (number << 16) | address;
}

/** A place as text that C reads back. @param {Location} location */
export function locationText(location) {
  if (typeof location === 'string') return location;
  const packed = packPlace(location);
  const address = `$${(packed & 0xffff).toString(16)}`;
  return packed >> 16 === SPECIAL_BANKS.any
    ? address
    : `$${(packed >> 16).toString(16)}:${address}`;
}

/** The key under which a Debugger and a Symbols keep their pointers: 0 once they are gone. */
export const POINTER = Symbol('pointer');
