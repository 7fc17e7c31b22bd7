// libretro's .cht files.

import { refusal } from '../common/refusal.js';
import { parse } from './cheats.js';
import {
  check,
  copyOut,
  core,
  heap,
  heapView,
  loadCore,
  toBytes,
  withBytes,
  withScratch,
} from './core.js';

const FILE_MAX = 4 << 20;
const ENTRIES_MAX = 16384;

// The layout of DotclockCheatEntry.
const ENTRY = { name: 0, code: 8, present: 16, enabled: 17, size: 20 };

/**
 * @typedef {object} NamedCheat
 * @property {string} name
 * @property {string} code one code, or several joined by `+`
 * @property {boolean} enabled
 */

/** @typedef {{ name: string, code: string, reason: string }} RefusedCheat */

/** @type {(text: number, table: number) => NamedCheat[]} */
function readEntries(text, table) {
  const decoder = new TextDecoder();
  const word = (/** @type {number} */ at) => heapView().getUint32(at, true);
  const span = (/** @type {number} */ at) => decoder.decode(copyOut(text + word(at), word(at + 4)));
  const entries = [];
  for (let number = 0, at = table; number < ENTRIES_MAX; number++, at += ENTRY.size) {
    if (!heap()[at + ENTRY.present]) continue;
    const name = span(at + ENTRY.name)
      .replace(/[\p{Cc}\s]+/gu, ' ')
      .normalize()
      .trim();
    entries.push({
      name: name || `Cheat ${number + 1}`,
      code: span(at + ENTRY.code),
      enabled: heap()[at + ENTRY.enabled] !== 0,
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
  await loadCore();
  if (toBytes(file, 'The cheat file').length > FILE_MAX) {
    throw refusal('cheat-file-too-large', 'The cheat file is too large: the limit is 4 MiB.');
  }
  const entries = withBytes(file, (bytes, size) =>
    withScratch(ENTRIES_MAX * ENTRY.size + 3 * size, (table) => {
      const text = table + ENTRIES_MAX * ENTRY.size;
      check(core.read_cheat_file(text, core.decode_text(bytes, size, text), table, ENTRIES_MAX));
      return readEntries(text, table);
    }),
  );
  const cheats = [];
  const refused = [];
  for (const { name, code, enabled } of entries) {
    try {
      cheats.push({ name, code: parse(code).join('+'), enabled });
    } catch (/** @type {any} */ error) {
      refused.push({ name, code, reason: error.message });
    }
  }
  return { cheats, refused };
}
