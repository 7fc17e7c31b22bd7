// A game inside a link's fragment. docs/formats.md specifies the format.
//
//   play=<version>.<length of data>.<data>.<checksum>
//
// The length comes first, so that a link which lost its end can say how much of it arrived.
import { deflateSync } from 'fflate';
import { concat, crc32, fromBase64, toBase64 } from '../../common/bytes.js';
import { refusal } from '../../common/refusal.js';
import { Inflater } from './inflater.js';
import { cutOff, damaged, tooLarge } from './link-errors.js';
import { findNoise, NOISE_BYTES, swapNoise } from './noise.js';

/** @import { Link } from './read-link.js' */

/** Version 2 adds `replay`. A link without one is still written as 1, which every page opens. */
const VERSIONS = ['1', '2'];
/** Two minutes, in half dots. */
const MAX_REPLAY_TICKS = 120 * 2 ** 23;
const MAX_HEADER_BYTES = 0xffff;
const MAX_ROM_BYTES = 8 << 20;
const MAX_STATE_BYTES = 4 << 20;
/** Chromium opens no address above 2 MiB. This leaves room for the page's own. */
const MAX_DATA_LENGTH = 2_000_000;
const TEXT_FIELDS = /** @type {const} */ (['name', 'url', 'patch', 'model', 'palette', 'track']);

/** @param {Uint8Array} bytes */
const toBase64Url = (bytes) =>
  toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');

/** @param {string} text */
const fromBase64Url = (text) => fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'));

/** @param {string} data */
const checksumOf = (data) => crc32(new TextEncoder().encode(data)).toString(16).padStart(8, '0');

/** @param {{ rom: number, state: number }} sizes */
function checkSizes({ rom, state }) {
  if (rom > MAX_ROM_BYTES) throw tooLarge('A ROM of more than 8 MiB');
  if (state > MAX_STATE_BYTES) throw tooLarge('A state of more than 4 MiB');
}

/**
 * @param {Link} link
 * @returns {string} what follows `#play=`
 */
export function encodeFragment(link) {
  const { rom = new Uint8Array(), state = new Uint8Array(), replay } = link;
  const sizes = { rom: rom.length, state: state.length };
  checkSizes(sizes);
  const texts = Object.fromEntries(TEXT_FIELDS.map((field) => [field, link[field]]));
  const noise = findNoise(state);
  const header = new TextEncoder().encode(JSON.stringify({ ...texts, ...sizes, noise, replay }));
  if (header.length > MAX_HEADER_BYTES)
    throw tooLarge(replay ? 'This replay' : 'The name or address of this game');
  const headerSize = Uint8Array.of(header.length, header.length >> 8);
  const payload = concat([headerSize, header, rom, noise ? swapNoise(state, noise) : state]);
  const data = toBase64Url(deflateSync(payload, { level: 9 }));
  if (data.length > MAX_DATA_LENGTH) throw tooLarge('This game');
  return [VERSIONS[replay ? 1 : 0], data.length, data, checksumOf(data)].join('.');
}

/**
 * The data of a fragment. Mail may have wrapped it, and a sentence may go on after it.
 * @param {string} fragment
 */
function unwrap(fragment) {
  const text = fragment.replace(/%(?:20|0[9ad])/gi, '');
  const [matched = '', version, length, data = '', checksum = ''] =
    /^(\d*)\.?(\d*)\.?([\w-]*)\.?([\da-f]{0,8})/.exec(text) ?? [];
  if (Number(version) > VERSIONS.length) {
    const message = 'This link was made by a newer Dotclock. Reload the page to update it.';
    throw refusal('link-too-new', message);
  }
  if (matched && !VERSIONS.includes(version)) throw damaged();
  if (Number(length) > MAX_DATA_LENGTH) throw tooLarge('This game');
  if (checksum.length === 8) {
    if (checksum !== checksumOf(data) || data.length !== Number(length)) throw damaged();
    return { version, data };
  }
  // An end that is there, but out of reach, means that something came between.
  if (/\.[\da-f]{8}/.test(text.slice(matched.length))) throw damaged();
  const percent = Math.min(99, Math.floor((100 * data.length) / (Number(length) || 1)));
  throw cutOff(percent ? `: ${percent}% of it arrived` : '');
}

/** @param {Inflater} payload */
function readHeader(payload) {
  const [low, high] = payload.read(2);
  const header = JSON.parse(new TextDecoder().decode(payload.read(low | (high << 8))));
  const isSize = (/** @type {number} */ size) => Number.isInteger(size) && size >= 0;
  const isText = (/** @type {unknown} */ text) => text === undefined || typeof text === 'string';
  if (!isSize(header.rom) || !isSize(header.state)) throw damaged();
  if (!TEXT_FIELDS.every((field) => isText(header[field]))) throw damaged();
  const [start, length] = header.noise ?? [0, 0];
  if (!isSize(start) || !isSize(length)) throw damaged();
  if (length > NOISE_BYTES || start + length > header.state) throw damaged();
  const hasOneGame = header.rom ? !header.url && !header.patch : header.url;
  if (!hasOneGame) throw damaged();
  checkSizes(header);
  return header;
}

/** @param {any} header @returns {import('./read-link.js').Replay} */
function readReplay({ replay: { ticks, inputs, cheats, files, checksum, mapper }, state }) {
  /** @type {(number: number, most: number) => boolean} */
  const isUpTo = (number, most) => Number.isInteger(number) && number >= 0 && number <= most;
  const isInput = (/** @type {number[]} */ input, /** @type {number} */ i) =>
    input.length === 4 &&
    [ticks, 3, 255, 255].every((most, part) => isUpTo(input[part], most)) &&
    input[0] >= (inputs[i - 1]?.[0] ?? 0);
  const areTexts = (/** @type {unknown[]} */ list) =>
    list.every((text) => typeof text === 'string');
  if (!state || !isUpTo(ticks, MAX_REPLAY_TICKS) || !isUpTo(checksum, 0xffffffff)) throw damaged();
  if (!inputs.every(isInput) || ![cheats, files, [mapper ?? '']].every(areTexts)) throw damaged();
  return { ticks, inputs, cheats, files, checksum, ...(mapper && { mapper }) };
}

/**
 * @param {string} fragment what follows `#play=`
 * @returns {Link} with no field but those of a Link, whatever the fragment holds
 */
export function decodeFragment(fragment) {
  const { version, data } = unwrap(fragment);
  try {
    const payload = new Inflater(fromBase64Url(data));
    const header = readHeader(payload);
    /** @type {Link} */
    const link = {};
    for (const field of TEXT_FIELDS) if (header[field]) link[field] = header[field];
    if (header.rom) link.rom = payload.read(header.rom);
    if (header.state) link.state = swapNoise(payload.read(header.state), header.noise ?? [0, 0]);
    if (version !== '1') link.replay = readReplay(header);
    if (payload.hasMore()) throw damaged();
    return link;
  } catch (error) {
    throw /** @type {{ code?: unknown }} */ (error).code === 'link-too-large' ? error : damaged();
  }
}
