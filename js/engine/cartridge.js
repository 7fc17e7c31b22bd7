// The cartridge in a machine: its battery data, its clock, its motor and its sensors.

import { refusal } from '../common/refusal.js';
import {
  check,
  copyOut,
  core,
  heapView,
  machineOf,
  readString,
  toBytes,
  withBytes,
  withScratch,
} from './core.js';
import { describeRomAt } from './rom-files.js';

export const CAMERA_WIDTH = 128;
export const CAMERA_HEIGHT = 112;

// DotclockSaveOption
const RAM_ONLY = 1;
const SWAP_BYTES = 2;
const PACK_NIBBLES = 4;
const BESS_CLOCK = 8;
const RTC_FILE = 16;
const LIBRETRO_RTC_FILE = 32;

/** The options for each emulator's save, and for its clock's file if it keeps one. */
const EMULATORS = {
  mgba: [SWAP_BYTES | PACK_NIBBLES],
  sameboy: [BESS_CLOCK],
  gambatte: [RAM_ONLY, RTC_FILE],
  'gambatte-libretro': [RAM_ONLY, LIBRETRO_RTC_FILE],
};

// One more than the core takes, so that it refuses an oversized file without the memory for it.
const SAVE_BYTES_PASSED = (2 << 20) + 1;

// By bit of DotclockSaveNote.
const NOTE_CODES = /** @type {const} */ ([
  'trimmed',
  'cut',
  'filled',
  'unpacked',
  'no-clock',
  'clock-only',
  'clock-damaged',
  'future',
]);

/**
 * @typedef {object} SaveOptions
 * @property {number} [now] the date of the save in Unix seconds; the present unless given
 * @property {boolean} [ramOnly] leaves out the clock
 * @property {boolean} [swapBytes] MBC7: puts the high byte of each word first, as mGBA does
 * @property {keyof typeof EMULATORS} [emulator] the one that will read it
 * @property {boolean} [clockFile] gives that emulator's .rtc file instead, or null if it needs none
 */

/** @param {SaveOptions} options @returns {number | undefined} undefined if there is no such file */
function saveFlags({ ramOnly, swapBytes, emulator, clockFile }) {
  if (emulator && !Object.keys(EMULATORS).includes(emulator)) {
    const choices = Object.keys(EMULATORS).join(', ');
    throw refusal('invalid-argument', `The emulator must be one of ${choices}, not "${emulator}".`);
  }
  const [save = 0, clock] = emulator ? EMULATORS[emulator] : [];
  return clockFile ? clock : save | (ramOnly ? RAM_ONLY : 0) | (swapBytes ? SWAP_BYTES : 0);
}

/** @type {(value: number, what: string) => number} */
function finite(value, what) {
  if (Number.isFinite(value)) return value;
  throw refusal('invalid-argument', `${what} must be a number.`);
}

export class Cartridge {
  #gb;
  /** @type {import('./rom-files.js').RomInfo | undefined} */
  #info;

  /**
   * @internal
   * @param {Parameters<typeof machineOf>[0]} gb
   */
  constructor(gb) {
    this.#gb = gb;
  }

  /** As from `describeRom`. The first use hashes the ROM. */
  get info() {
    const machine = machineOf(this.#gb);
    this.#info ??= describeRomAt(core.rom(machine), core.rom_size(machine), core.mapper(machine));
    return this.#info;
  }

  /**
   * The track of a music file that is playing, from 1; 0 for a game.
   * @returns {number}
   */
  get track() {
    return core.track(machineOf(this.#gb));
  }

  /** Resets the machine into a track of a music file. @param {number} track from 1 */
  playTrack(track) {
    if (track === (track & 0xff) && core.play_track(machineOf(this.#gb), track)) return;
    const tracks = this.info.music?.tracks ?? 'none';
    throw refusal('no-such-track', `There is no track ${track}: this file has ${tracks}.`);
  }

  /**
   * Changes when battery data does, and only then. The clock's own ticking is no change.
   * @returns {number}
   */
  get saveRevision() {
    return core.save_revision(machineOf(this.#gb));
  }

  /**
   * Behind `GameBoy.batterySave`.
   * @internal
   * @param {SaveOptions} [options]
   */
  save({ now = Date.now() / 1000, ...choices } = {}) {
    const machine = machineOf(this.#gb);
    const options = saveFlags(choices);
    const size = options !== undefined && core.save_size(machine, options);
    if (!size) return null;
    return withScratch(size, (at) => {
      core.write_save(machine, finite(now, 'The time'), options, at);
      return copyOut(at, size);
    });
  }

  /**
   * Loads a .sav, .srm or .rtc file. A refused file changes nothing.
   * @param {ArrayBuffer | ArrayBufferView} save
   * @param {{ now?: number, swapBytes?: boolean }} [options] with `now`, in Unix seconds, the clock
   *   advances by the time since the save was written
   * @returns {{ notes: string[], codes: typeof NOTE_CODES[number][] }} what was done to make it
   *   fit, as sentences and as stable codes
   */
  loadSave(save, { now = 0, swapBytes } = {}) {
    const machine = machineOf(this.#gb);
    const settings = [finite(now, 'The time'), swapBytes ? SWAP_BYTES : 0];
    const flags = withBytes(toBytes(save, 'The save').subarray(0, SAVE_BYTES_PASSED), (at, size) =>
      withScratch(4, (notesAt) => {
        check(core.load_save(machine, at, size, ...settings, notesAt));
        return heapView().getUint32(notesAt, true);
      }),
    );
    const codes = NOTE_CODES.filter((_, bit) => flags & (1 << bit));
    const notes = codes.map((code) =>
      readString(core.save_note_text(1 << NOTE_CODES.indexOf(code))),
    );
    return { notes, codes };
  }

  /**
   * Adds time that passed while the machine did not run. Negative time counts as none.
   * @param {number} seconds a fraction is dropped
   */
  advanceClock(seconds) {
    core.advance_clock(machineOf(this.#gb), finite(seconds, 'The time'));
  }

  /**
   * While the clock is held, emulated time does not move it. `advanceClock()` still does.
   * @param {boolean} held
   */
  holdClock(held) {
    core.hold_clock(machineOf(this.#gb), !!held);
  }

  /**
   * The share of the last frame for which the motor was on, from 0 to 1.
   * @returns {number}
   */
  get rumble() {
    return core.rumble(machineOf(this.#gb));
  }

  /**
   * Tilts an MBC7 cartridge, in units of gravity.
   * @param {number} x positive with the right edge lowered
   * @param {number} y positive with the bottom edge lowered
   */
  setTilt(x, y) {
    core.set_tilt(machineOf(this.#gb), finite(x, 'The tilt'), finite(y, 'The tilt'));
  }

  /** Whether a Pocket Camera has started a picture in the last three seconds. */
  get wantsPicture() {
    return core.wants_picture(machineOf(this.#gb)) !== 0;
  }

  /**
   * What a Pocket Camera sees from now on.
   * @param {ArrayBuffer | ArrayBufferView} greys 128 x 112 bytes in rows from the top; 0 is black
   */
  setPicture(greys) {
    const machine = machineOf(this.#gb);
    if (toBytes(greys, 'The picture').length !== CAMERA_WIDTH * CAMERA_HEIGHT) {
      throw refusal('invalid-argument', 'The picture must be 128 x 112 bytes.');
    }
    withBytes(greys, (at) => core.set_picture(machine, at));
  }
}
