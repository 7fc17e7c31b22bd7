// libretro's .cht files.

import { refusal } from '../common/refusal.js';
import { parse } from './cheats.js';
import { check, copyOut, core, readNumbers, toBytes, withBytes, withScratch } from './core.js';
import { loadRareModule } from './rare-mappers.js';

const FILE_MAX = 4 << 20;
const ENTRIES_MAX = 16384;

const SHARK_CODE = /(^|\+)[\da-f]{8}(\+|$)/i;

/**
 * @typedef {object} NamedCheat
 * @property {string} name
 * @property {string} code one code, or several joined by `+`
 * @property {boolean} enabled
 */

/** @typedef {{ name: string, code: string, reason: string }} RefusedCheat */

/** @type {(reader: typeof core, text: number, table: number) => NamedCheat[]} */
function readEntries(reader, text, table) {
  const decoder = new TextDecoder();
  /** @type {(start: number, size: number) => string} */
  const span = (start, size) => decoder.decode(copyOut(text + start, size));
  const entries = [];
  for (let number = 0; number < ENTRIES_MAX; number++) {
    const entry = reader.cheat_entry(table, number);
    if (!entry) continue;
    const [nameAt, nameSize, codeAt, codeSize, enabled] = readNumbers(entry);
    const name = span(nameAt, nameSize)
      .replace(/[\p{Cc}\s]+/gu, ' ')
      .normalize()
      .trim();
    entries.push({
      name: name || `Cheat ${number + 1}`,
      code: span(codeAt, codeSize),
      enabled: enabled !== 0,
    });
  }
  return entries;
}

/**
 * The cheats of a .cht file. Those with a bad code are listed apart, with the reason: collections
 * have headings, and codes with `??` for the player to fill in.
 * @param {ArrayBuffer | ArrayBufferView} file
 * @returns {Promise<{ cheats: NamedCheat[], refused: RefusedCheat[] }>}
 */
export async function readCheatFile(file) {
  const reader = await loadRareModule();
  if (toBytes(file, 'The cheat file').length > FILE_MAX) {
    throw refusal('cheat-file-too-large', 'The cheat file is too large: the limit is 4 MiB.');
  }
  const tableSize = ENTRIES_MAX * reader.cheat_entry_size();
  const entries = withBytes(file, (bytes, size) =>
    withScratch(tableSize + 3 * size, (table) => {
      const text = table + tableSize;
      check(reader.read_cheat_file(text, core.decode_text(bytes, size, text), table, ENTRIES_MAX));
      return readEntries(reader, text, table);
    }),
  );
  const amongShark = entries.some(({ code }) => SHARK_CODE.test(code));
  const cheats = [];
  const refused = [];
  for (const { name, code, enabled } of entries) {
    try {
      cheats.push({ name, code: parse(code, amongShark).join('+'), enabled });
    } catch (/** @type {any} */ error) {
      refused.push({ name, code, reason: error.message });
    }
  }
  return { cheats, refused };
}
