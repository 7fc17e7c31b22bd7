// ROMs and patches as files, before there is a machine.

import { refusal } from '../common/refusal.js';
import {
  check,
  copyOut,
  core,
  heapView,
  loadCore,
  readNumbers,
  readString,
  toBytes,
  withBytes,
  withScratch,
} from './core.js';
import { MODELS } from './names.js';
import { describedMusic, withItsMapper } from './rare-mappers.js';

/**
 * The hardware that a ROM runs on: what its header says, corrected where that cannot be right.
 * @typedef {object} RomInfo
 * @property {string} title printable ASCII, except in a music file; may be empty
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
 * @property {import('./music.js').MusicInfo} [music] only for a GBS music file
 * @property {{ code: string, message: string }[]} problems all that is wrong with the header
 * @property {string[]} notes the messages of those that a player should hear of
 */

/**
 * @typedef {'rom' | 'patch' | 'save' | 'state' | 'cheats' | 'zip' | 'gzip' | '7z' | 'rar' | 'gba'
 *   | 'rzip' | 'other-archive' | 'other-patch'
 *   | 'html' | 'git-lfs' | 'image' | 'text' | 'empty' | 'unknown'} FileKind
 */

// Enough of an oversized file for the core to refuse it, without the memory for all of it.
export const ROM_BYTES_PASSED = 9 << 20;
const PATCH_MAX = 32 << 20;

const HEADER_SIZE = 0x150;

// In the order of web_described_rom().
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

/** @param {Iterable<number>} bytes */
const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

/**
 * @template T
 * @param {ArrayBuffer | ArrayBufferView} file
 * @param {(pointer: number, size: number) => T} use
 */
async function withFile(file, use) {
  await loadCore();
  const bytes = toBytes(file, 'The file').subarray(0, ROM_BYTES_PASSED);
  return withItsMapper(() => withBytes(bytes, use));
}

/** @param {Uint8Array} rom the 32 KiB that boot */
function statedFields(rom) {
  const [type, romSize, ramSize, destination, oldLicensee, version, checksum] = rom.subarray(0x147);
  const newLicensee = String.fromCharCode(rom[0x144], rom[0x145]).replace(/[^!-~]/g, '');
  const licensee = oldLicensee === 0x33 ? newLicensee : hex([oldLicensee]).toUpperCase();
  const globalChecksum = (rom[0x14e] << 8) | rom[0x14f];
  return { type, romSize, ramSize, destination, licensee, version, checksum, globalChecksum };
}

/** The names of the mappers, each with its address in the core, which must be loaded. */
function mapperAddresses() {
  /** @type {Map<string, number>} */
  const addresses = new Map();
  for (let i = 0; core.mapper_name(i); i++) {
    addresses.set(readString(core.mapper_name(i)), core.mapper_name(i));
  }
  return addresses;
}

/** The names that the `mapper` option takes. */
export const listMappers = () => loadCore().then(() => [...mapperAddresses().keys()]);

/**
 * The address of the core's name for a mapper, or 0 to go by the header.
 * @internal
 * @param {string | null} [name] in any case
 */
export function mapperAddress(name) {
  // A music file's `mapper` is no choice, but may be handed back.
  if (!name || name === 'auto' || name === 'GBS') return 0;
  const addresses = mapperAddresses();
  for (const [known, at] of addresses) {
    if (known.toLowerCase() === String(name).toLowerCase()) return at;
  }
  const choices = ['auto', ...addresses.keys()].join(', ');
  throw refusal('unknown-mapper', `There is no mapper "${name}". Choose one of ${choices}.`);
}

/** @type {(file: number, size: number, mapper: number) => Pick<RomInfo, 'problems' | 'notes'>} */
function findProblems(file, size, mapper) {
  const problems = [];
  const notes = [];
  for (let i = 0, count = core.rom_problems(file, size, mapper); i < count; i++) {
    const [code, text, harmless] = readNumbers(core.rom_problem(i));
    const message = readString(text);
    problems.push({ code: readString(code), message });
    if (!harmless) notes.push(message);
  }
  return { problems, notes };
}

/**
 * Describes a ROM that is in the core's memory.
 * @internal
 * @param {number} file
 * @param {number} size
 * @param {number} chosenMapper as from `mapperAddress`
 * @returns {RomInfo}
 */
export function describeRomAt(file, size, chosenMapper) {
  check(core.describe_rom(file, size, chosenMapper));
  const [title, mapper, romSize, ramSize, romOffset, headerOffset, model, ...flags] = readNumbers(
    core.described_rom(),
  );
  const rom = file + romOffset;
  const music = describedMusic();
  const header = new Uint8Array(HEADER_SIZE).fill(0xff);
  if (!music) header.set(copyOut(rom + headerOffset, Math.min(romSize, HEADER_SIZE)));
  const hash = withScratch(32, (digest) => {
    core.sha256(rom, size - romOffset, digest);
    return hex(copyOut(digest, 32));
  });
  const features = /** @type {Record<typeof FLAGS[number], boolean>} */ (
    Object.fromEntries(FLAGS.map((name, i) => [name, flags[i] !== 0]))
  );
  return {
    title: music?.title ?? readString(title),
    mapper: readString(mapper),
    romSize,
    ramSize,
    ...features,
    header: statedFields(header),
    hash,
    preferredModel: /** @type {RomInfo['preferredModel']} */ (MODELS[model - 1]),
    ...(music && { music }),
    ...findProblems(file, size, chosenMapper),
  };
}

/**
 * What a ROM is. Any other file is refused, by what it is instead.
 * @param {ArrayBuffer | ArrayBufferView} rom
 * @param {{ mapper?: string | null }} [options] as for `GameBoy.create`
 */
export const describeRom = (rom, options) =>
  withFile(rom, (at, size) => describeRomAt(at, size, mapperAddress(options?.mapper)));

/**
 * A text file in UTF-8, UTF-16, UTF-32 or Windows-1252.
 * @internal
 * @param {ArrayBuffer | ArrayBufferView} file
 */
export async function decodeText(file) {
  await loadCore();
  return withBytes(file, (bytes, size) =>
    withScratch(3 * size + 1, (text) =>
      new TextDecoder().decode(copyOut(text, core.decode_text(bytes, size, text))),
    ),
  );
}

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
        const size = heapView().getUint32(sizeAt, true);
        return withScratch(size + 1, (out) => {
          run(out);
          return copyOut(out, size);
        });
      }),
    ),
  );
}
