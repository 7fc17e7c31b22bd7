// Links a WebAssembly side module to the core. The two share one memory and one table of functions.
import { allocate, core, heap, loadCore } from './core.js';
import { compileFile } from './core-file.js';

const STACK_BYTES = 256 * 1024;
const ALIGNMENT = 16;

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

/**
 * @param {URL} url of a module that add_side_module() in web/wasm.cmake built
 * @param {Record<string, Function>} [imports] what it calls in JavaScript
 * @returns {Promise<typeof core>} its exports
 */
export async function linkSideModule(url, imports) {
  const [module] = await Promise.all([compileFile(url), loadCore()]);
  const { dataBytes, functions } = roomFor(module);
  const table = /** @type {any} */ (core.__indirect_function_table);
  const stackTop = reserve(STACK_BYTES) + STACK_BYTES;
  const { exports } = await WebAssembly.instantiate(module, {
    env: {
      ...core,
      ...imports,
      __memory_base: reserve(dataBytes),
      __table_base: table.grow(functions),
      __stack_pointer: new WebAssembly.Global({ value: 'i32', mutable: true }, stackTop),
    },
  });
  const linked = /** @type {typeof core} */ ({ ...exports });
  linked.__wasm_apply_data_relocs?.();
  linked.__wasm_call_ctors?.();
  return linked;
}
