// ROMs and patches as files, before there is a machine.

import { refusal } from '../common/refusal.js';
import {
  check,
  copyOut,
  core,
  heap,
  heapView,
  loadCore,
  readString,
  toBytes,
  withBytes,
  withScratch,
} from './core.js';
import { MODELS } from './names.js';

/**
 * The hardware that a ROM runs on: what its header says, corrected where that cannot be right.
 * @typedef {object} RomInfo
 * @property {string} title printable ASCII; may be empty
 * @property {string} hash SHA-256 in hex, of the ROM without a copier's header
 * @property {string} mapper such as `MBC3`, or `none`
 * @property {number} romSize in bytes
 * @property {number} ramSize in bytes
 * @property {boolean} color has a Color mode
 * @property {boolean} colorOnly
 * @property {boolean} sgb has Super Game Boy features
 * @property {boolean} battery
 * @property {boolean} clock
 * @property {boolean} rumble
 * @property {boolean} tilt
 * @property {boolean} camera
 * @property {boolean} infrared
 * @property {'cgb-e' | 'sgb' | 'dmg'} preferredModel the one that shows the most of the game
 * @property {{ type: number, romSize: number, ramSize: number, destination: number,
 *   licensee: string, version: number, checksum: number, globalChecksum: number }} header
 *   as the ROM states them
 * @property {{ code: string, message: string }[]} problems all that is wrong with the header
 * @property {string[]} notes the messages of those that a player should hear of
 */

/**
 * @typedef {'rom' | 'patch' | 'save' | 'state' | 'cheats' | 'zip' | 'gzip' | '7z' | 'rar' | 'gba'
 *   | 'html' | 'git-lfs' | 'image' | 'text' | 'empty' | 'unknown'} FileKind
 */

// Enough of an oversized file for the core to refuse it, without the memory for all of it.
export const ROM_BYTES_PASSED = 9 << 20;
const PATCH_MAX = 32 << 20;

// The layouts of DotclockCartridgeInfo and DotclockRomProblem.
const FLAGS = /** @type {const} */ ([
  'color',
  'colorOnly',
  'sgb',
  'battery',
  'clock',
  'rumble',
  'tilt',
  'camera',
  'infrared',
]);
const INFO = { title: 4, flags: 21, ramSize: 32, romOffset: 36, romSize: 40, headerOffset: 44 };
const PROBLEM = { harmless: 4, message: 5, size: 168, most: 10 };

/** @param {number} at */
const word = (at) => heapView().getUint32(at, true);

/** @param {Iterable<number>} bytes */
const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

/**
 * @template T
 * @param {ArrayBuffer | ArrayBufferView} file
 * @param {(pointer: number, size: number) => T} use
 */
async function withFile(file, use) {
  await loadCore();
  return withBytes(toBytes(file, 'The file').subarray(0, ROM_BYTES_PASSED), use);
}

/** @param {Uint8Array} rom the 32 KiB that boot */
function statedFields(rom) {
  const [type, romSize, ramSize, destination, oldLicensee, version, checksum] = rom.subarray(0x147);
  const newLicensee = String.fromCharCode(rom[0x144], rom[0x145]).replace(/[^!-~]/g, '');
  const licensee = oldLicensee === 0x33 ? newLicensee : hex([oldLicensee]).toUpperCase();
  const globalChecksum = (rom[0x14e] << 8) | rom[0x14f];
  return { type, romSize, ramSize, destination, licensee, version, checksum, globalChecksum };
}

/** @type {(file: number, size: number, scratch: number) => Pick<RomInfo, 'problems' | 'notes'>} */
function findProblems(file, size, scratch) {
  const problems = [];
  const notes = [];
  const end = scratch + core.rom_problems(file, size, scratch) * PROBLEM.size;
  for (let at = scratch; at < end; at += PROBLEM.size) {
    const message = readString(at + PROBLEM.message);
    problems.push({ code: readString(word(at)), message });
    if (!heap()[at + PROBLEM.harmless]) notes.push(message);
  }
  return { problems, notes };
}

/**
 * Describes a ROM that is in the core's memory.
 * @internal
 * @param {number} file
 * @param {number} size
 * @returns {RomInfo}
 */
export const describeRomAt = (file, size) =>
  withScratch(PROBLEM.size * PROBLEM.most, (at) => {
    check(core.describe_rom(file, size, at));
    const flags = /** @type {Record<typeof FLAGS[number], boolean>} */ (
      Object.fromEntries(FLAGS.map((name, i) => [name, heap()[at + INFO.flags + i] !== 0]))
    );
    const rom = file + word(at + INFO.romOffset);
    const facts = {
      title: readString(at + INFO.title),
      mapper: readString(word(at)),
      romSize: word(at + INFO.romSize),
      ramSize: word(at + INFO.ramSize),
      ...flags,
      header: statedFields(copyOut(rom + word(at + INFO.headerOffset), 0x150)),
    };
    const preferredModel = /** @type {RomInfo['preferredModel']} */ (
      MODELS[core.preferred_model(at) - 1]
    );
    core.sha256(rom, facts.romSize, at);
    const hash = hex(copyOut(at, 32));
    return { ...facts, hash, preferredModel, ...findProblems(file, size, at) };
  });

/**
 * What a ROM is. Any other file is refused, by what it is instead.
 * @param {ArrayBuffer | ArrayBufferView} rom
 */
export const describeRom = (rom) => withFile(rom, describeRomAt);

/**
 * What a file is, by its content. A battery save has no signature, so `save` is an otherwise
 * unknown file with the size of a .sav or .rtc.
 * @param {ArrayBuffer | ArrayBufferView} file
 */
export const identifyFile = (file) =>
  withFile(file, (at, size) => /** @type {FileKind} */ (readString(core.identify_file(at, size))));

/**
 * A new ROM from `rom` and an IPS, BPS or UPS patch.
 * @param {ArrayBuffer | ArrayBufferView} rom
 * @param {ArrayBuffer | ArrayBufferView} patch
 */
export async function applyPatch(rom, patch) {
  if (toBytes(patch, 'The patch').length > PATCH_MAX) {
    throw refusal('patch-too-large', 'The patch is too large: the limit is 32 MiB.');
  }
  return withFile(rom, (romAt, romSize) =>
    withBytes(patch, (patchAt, patchSize) =>
      withScratch(4, (sizeAt) => {
        const run = (out = 0) =>
          check(core.patch_rom(romAt, romSize, patchAt, patchSize, out, sizeAt));
        run();
        const size = word(sizeAt);
        return withScratch(size + 1, (out) => {
          run(out);
          return copyOut(out, size);
        });
      }),
    ),
  );
}
