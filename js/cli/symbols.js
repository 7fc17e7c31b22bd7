// Finds and reads a ROM's symbols, and reads addresses that may be given by name.

import fs from 'node:fs';
import { hex } from '../common/hex.js';
import { refusal } from '../common/refusal.js';
import { isSymbolFile, SYMBOL_EXTENSIONS, Symbols } from '../debug/index.js';
import { registerAddresses } from '../debug/instructions.js';
import { loadModule } from '../debug/module.js';
import { readFile } from './files.js';
import { usageError, warn } from './terminal.js';

/** @import { Place } from '../debug/index.js' */

/** @type {import('./options.js').Option} */
export const SYMBOLS_OPTION = {
  value: 'FILES',
  help: `${SYMBOL_EXTENSIONS.join(', ')} files, with commas (those beside the ROM)`,
  parse: (text) => (fs.existsSync(text) ? [text] : text.split(',')),
};

/** For game.gb, such files as game.sym and game.gb.sym. @param {string} romFile */
export function symbolFilesBeside(romFile) {
  const stems = new Set([romFile.replace(/(\.[^./\\]+)?(\.gz)?$/i, ''), romFile]);
  return [...stems]
    .flatMap((stem) => SYMBOL_EXTENSIONS.map((extension) => stem + extension))
    .filter((file) => fs.existsSync(file));
}

/**
 * The files that were named must be usable. One that was only found is passed over with a warning.
 * @param {string} romFile
 * @param {Uint8Array} rom
 * @param {{ named?: string[], sources?: string[], report?: (note: string) => void }} options
 *   `sources` are assembly files
 */
export async function loadSymbols(romFile, rom, { named, sources = [], report = warn }) {
  await loadModule();
  const found = named ?? symbolFilesBeside(romFile);
  if (!found.length) return null;
  const files = [...found, ...sources].flatMap((name) => {
    try {
      return [{ name, data: readFile(name) }];
    } catch (error) {
      if (named?.includes(name)) throw error;
      report(/** @type {Error} */ (error).message);
      return [];
    }
  });
  const symbols = await Symbols.load(files, { rom });
  for (const { name, read, skipped, firstSkipped } of symbols.files) {
    if (named && !read && (skipped || !isSymbolFile(name))) {
      throw refusal('no-symbols', `${name} is not a ${SYMBOL_EXTENSIONS.join(', ')} file.`);
    }
    const lines = skipped === 1 ? 'line' : `${skipped} lines, from line`;
    if (skipped) report(`${name}: skipped ${lines} ${firstSkipped}.`);
  }
  return symbols;
}

/** `Main+3 (main.c:12)`, or the bank and address. @param {Place} place */
export function placeText({ address, bank, symbol, source }) {
  const number = `${typeof bank === 'number' && bank ? `${hex(bank)}:` : '$'}${hex(address, 4)}`;
  return `${symbol ?? number}${source ? ` (${source.file}:${source.line})` : ''}`;
}

/**
 * Reads a list such as "LY,C000-C00F,wLives" into each byte of it. A variable of C has all its own.
 * @param {string} text
 * @param {string} flag
 * @param {Symbols | null} symbols
 * @returns {{ address: number, bank: Place['bank'], name: string }[]}
 */
export function readAddresses(text, flag, symbols) {
  const registers = new Map(Object.entries(registerAddresses()));
  /** @param {string} word @returns {{ address: number, bank?: Place['bank'], length?: number }} */
  function find(word) {
    const digits = word.match(/^(?:\$|0x)?([\da-f]{1,4})$/i)?.[1];
    const address = registers.get(word.toUpperCase()) ?? Number.parseInt(digits ?? '', 16);
    try {
      return Number.isNaN(address) && symbols ? symbols.locate(word) : { address };
    } catch {
      return { address };
    }
  }
  return text.split(',').flatMap((entry) => {
    const words = entry.split('-').map((word) => word.trim());
    const [first, last = first, ...extra] = words.map(find);
    if (extra.length || !(first.address <= last.address)) {
      const kinds = 'hex addresses, registers or symbols, such as LY,C000-C00F';
      throw usageError(`${flag} takes ${kinds}, not "${entry}".`);
    }
    const end = Math.min(last.address + (last.length ?? 1), 0x10000);
    return Array.from({ length: end - first.address }, (_, i) => ({
      address: first.address + i,
      bank: first.bank ?? null,
      name: first.length ? `${words[0]}${i ? `+${i}` : ''}` : `$${hex(first.address + i, 4)}`,
    }));
  });
}
