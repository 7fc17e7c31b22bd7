// The names and source lines of one build of a ROM.
import { refusal } from '../common/refusal.js';
import { toBytes, withBytes, withString } from '../engine/core.js';
import { decodeText } from '../engine/rom-files.js';
import { answer, loadModule, native, POINTER, packPlace } from './module.js';

/** @import { Location, Place } from './types.js' */

/** @typedef {{ name: string, data: string | ArrayBuffer | ArrayBufferView }} SymbolFile */

/** The files to look for beside a ROM. */
export const SYMBOL_EXTENSIONS = ['.sym', '.noi', '.map', '.cdb'];

/** @param {string} name */
export const isSymbolFile = (name) =>
  SYMBOL_EXTENSIONS.some((end) => name.toLowerCase().endsWith(end));

/** @param {string} name */
export const isAssemblyFile = (name) => /\.(asm|s|inc|z80|sm83|gbz80)$/i.test(name);

const MOST_FILE_BYTES = 64 << 20;

/** With its text as UTF-8, whatever an editor saved it as. @param {SymbolFile} file */
async function decoded({ name, data }) {
  if ((typeof data === 'string' ? data.length : toBytes(data, name).length) > MOST_FILE_BYTES) {
    throw refusal('symbols-too-large', `${name} is over 64 MB, too large for a file of symbols.`);
  }
  const text = typeof data === 'string' ? data : await decodeText(data);
  return { name, bytes: new TextEncoder().encode(text) };
}

/** @typedef {Awaited<ReturnType<typeof decoded>>} TextFile */

export class Symbols {
  /** @internal */
  [POINTER] = 0;
  /** @internal @type {Set<{ symbols: Symbols | null }>} */
  debuggers = new Set();
  /** How many names there are. */
  count = 0;
  /**
   * The lines of each file that were read and skipped. `firstSkipped` counts from 1.
   * @type {{ name: string, read: number, skipped: number, firstSkipped: number }[]}
   */
  files = [];
  /** The source files, each with its lines that have code, in order. @type {Map<string, number[]>} */
  sources = new Map();

  /**
   * Reads any mix of .sym, .noi, .map and .cdb. Given the ROM, it also places the lines of assembly
   * files by their labels. C's lines come from the .cdb or .noi, so C files need not be given.
   * @param {SymbolFile[]} given
   * @param {{ rom?: ArrayBuffer | ArrayBufferView }} [options]
   */
  static async load(given, { rom } = {}) {
    await loadModule();
    const files = await Promise.all(
      given.filter(({ name }) => !/\.[ch]$/i.test(name)).map(decoded),
    );
    const symbols = new Symbols();
    symbols[POINTER] = native.symbols_create() || answer(0);
    try {
      symbols.#read(files.filter(({ name }) => !isAssemblyFile(name)));
      const assembly = files.filter(({ name }) => isAssemblyFile(name));
      if (rom && assembly.length) symbols.#readAssembly(assembly, rom);
      symbols.#listSources();
    } catch (error) {
      symbols.dispose();
      throw error;
    }
    return symbols;
  }

  /** @param {TextFile[]} files */
  #read(files) {
    this.files = files.map((file) => ({
      name: file.name,
      ...withBytes(file.bytes, (at, size) => answer(native.symbols_read(this[POINTER], at, size))),
    }));
    this.count = native.symbols_index(this[POINTER]);
  }

  /** @param {TextFile[]} files @param {ArrayBuffer | ArrayBufferView} rom */
  #readAssembly(files, rom) {
    withBytes(rom, (romAt, romSize) => {
      for (const file of files) {
        withString(file.name, (name) =>
          withBytes(file.bytes, (at, size) =>
            native.symbols_read_assembly(this[POINTER], name, at, size, romAt, romSize),
          ),
        );
      }
    });
    native.symbols_index(this[POINTER]);
  }

  #listSources() {
    const pairs = answer(native.symbols_lines(this[POINTER]));
    /** @type {Map<string, Set<number>>} */
    const sets = new Map();
    for (let i = 0; i < pairs.length; i += 2) {
      sets.set(pairs[i], (sets.get(pairs[i]) ?? new Set()).add(pairs[i + 1]));
    }
    for (const [file, lines] of sets)
      this.sources.set(
        file,
        [...lines].sort((a, b) => a - b),
      );
  }

  #alive() {
    if (!this[POINTER]) throw refusal('disposed', 'These Symbols have been disposed.');
    return this[POINTER];
  }

  /**
   * Where `Main`, `status.score` or `hero.c:12` is, and how many bytes it has. Refuses with
   * `bad-expression`.
   * @param {string} location
   * @returns {Place & { length: number }}
   */
  locate(location) {
    return withString(location, (at) => answer(native.locate(this.#alive(), 0, at)));
  }

  /** @param {Exclude<Location, string>} place @returns {Place} */
  describe(place) {
    return answer(native.describe(this.#alive(), packPlace(place)));
  }

  /**
   * The symbols whose names hold `part`, in any case, by address.
   * @returns {(Place & { name: string })[]}
   */
  search(part = '', most = 100) {
    return withString(part, (at) => answer(native.symbols_search(this.#alive(), at, most)));
  }

  /** A debugger that has them is left with none. */
  dispose() {
    for (const debug of [...this.debuggers]) debug.symbols = null;
    native.symbols_destroy(this[POINTER]);
    this[POINTER] = 0;
  }
}
