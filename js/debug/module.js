// The debugger's WebAssembly: a side module, linked at run time to the core that is loaded. The two
// share one memory and one table of functions, so the debugger works on any machine as it is.
import { refusal } from '../common/refusal.js';
import { readString, withString } from '../engine/core.js';
import { linkSideModule } from '../engine/side-module.js';

/** @import { Location } from './types.js' */

/**
 * The functions that web/debug/*.c marks with EXPORT, once `loadModule()` has resolved.
 * @type {Record<string, (...args: any[]) => any>}
 */
export const native = {};

/** Who hears the events of each `Debugger *`. @type {Map<number, (event: any) => void>} */
export const listeners = new Map();

async function instantiate() {
  const exports = await linkSideModule(new URL('../../dist/wasm/debugger.wasm', import.meta.url), {
    debugger_event: (/** @type {number} */ from, /** @type {number} */ json) =>
      listeners.get(from)?.(answer(json)),
  });
  Object.assign(native, exports);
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
