// The names and source lines of one build of a ROM.
import { refusal } from '../common/refusal.js';
import { toBytes, withBytes, withString } from '../engine/core.js';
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

/** UTF-8, whatever a Windows editor saved it as. @param {SymbolFile} file */
function textBytes({ name, data }) {
  const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : toBytes(data, name);
  if (bytes.length > MOST_FILE_BYTES) {
    throw refusal('symbols-too-large', `${name} is over 64 MB, too large for a file of symbols.`);
  }
  const encoding = { 65534: 'utf-16le', 65279: 'utf-16be' }[(bytes[0] << 8) | bytes[1]];
  return encoding ? new TextEncoder().encode(new TextDecoder(encoding).decode(bytes)) : bytes;
}

export class Symbols {
  /** @internal */
  [POINTER] = 0;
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
   * @param {SymbolFile[]} files
   * @param {{ rom?: ArrayBuffer | ArrayBufferView }} [options]
   */
  static async load(files, { rom } = {}) {
    await loadModule();
    const symbols = new Symbols();
    symbols[POINTER] = native.symbols_create() || answer(0);
    try {
      symbols.#read(files.filter(({ name }) => !isAssemblyFile(name) && !/\.[ch]$/i.test(name)));
      const assembly = files.filter(({ name }) => isAssemblyFile(name));
      if (rom && assembly.length) symbols.#readAssembly(assembly, rom);
      symbols.#listSources();
    } catch (error) {
      symbols.dispose();
      throw error;
    }
    return symbols;
  }

  /** @param {SymbolFile[]} files */
  #read(files) {
    this.files = files.map((file) => ({
      name: file.name,
      ...withBytes(textBytes(file), (at, size) =>
        answer(native.symbols_read(this[POINTER], at, size)),
      ),
    }));
    this.count = native.symbols_index(this[POINTER]);
  }

  /** @param {SymbolFile[]} files @param {ArrayBuffer | ArrayBufferView} rom */
  #readAssembly(files, rom) {
    withBytes(rom, (romAt, romSize) => {
      for (const file of files) {
        withString(file.name, (name) =>
          withBytes(textBytes(file), (at, size) =>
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

  /** Take them out of any debugger first. */
  dispose() {
    native.symbols_destroy(this[POINTER]);
    this[POINTER] = 0;
  }
}
