// dotclock run: a game with no page, for a homebrew author's CI.
import { createFile, requireSeparate, writeFile } from './files.js';
import {
  checkResult,
  expectedPicture,
  frameCount,
  inputFiles,
  inputScript,
  MACHINE_OPTIONS,
  play,
  screenOf,
  startMachine,
} from './headless.js';
import { addresses, wholeNumber } from './options.js';
import { encodePng, scaled } from './pictures.js';
import { readRom } from './rom.js';
import { EXIT, hex, printJson, usageError, warn } from './terminal.js';
import { toPcm, wavHeader } from './wav.js';

const SAMPLE_RATE = 48000;
/** An hour: the sound is held in memory until its length is known. */
const MAX_WAV_FRAMES = 216_000;
/** The rest of a long text is only in the file of --serial. */
const MAX_SERIAL_IN_JSON = 1 << 20;

/** @param {import('../engine/index.js').GameBoy} gb @param {import('./options.js').Values} values */
function writeEndState(gb, { png, scale = 1, saveOut, stateOut }) {
  if (png) writeFile(png, encodePng(scaled(screenOf(gb), scale)));
  if (stateOut) writeFile(stateOut, gb.saveState({ bess: true }));
  const save = saveOut && gb.batterySave();
  if (save) writeFile(saveOut, save);
  else if (saveOut) warn(`This cartridge has no battery, so ${saveOut} was not written.`);
}

/** @type {import('./options.js').Command} */
export const runCommand = {
  summary: 'run with no page, and print the result as JSON',
  options: {
    frames: {
      value: 'N',
      help: 'how many to run (600; with --until-breakpoint, at most 36000)',
      parse: frameCount,
    },
    ...MACHINE_OPTIONS,
    png: { value: 'FILE', help: 'write the last frame' },
    scale: { value: 'N', help: 'enlarge that picture', parse: wholeNumber(1, 16) },
    wav: { value: 'FILE', help: 'write the sound: 48 kHz, 16 bits, stereo' },
    serial: { value: 'FILE', help: 'write the bytes sent through the link port' },
    'save-out': { value: 'FILE', help: 'write the battery save' },
    'state-out': { value: 'FILE', help: 'write the state' },
    peek: {
      value: 'ADDRESSES',
      help: 'add these bytes to the JSON, such as LY,C000-C00F',
      parse: addresses,
    },
  },

  async run(file, values) {
    const { untilBreakpoint, frames = untilBreakpoint ? 36_000 : 600, wav, peek } = values;
    const outputs = [values.png, wav, values.serial, values.saveOut, values.stateOut, values.diff];
    requireSeparate([file, ...inputFiles(values)], outputs);
    if (wav && frames > MAX_WAV_FRAMES) {
      throw usageError(`--wav holds at most ${MAX_WAV_FRAMES} frames, an hour.`);
    }
    const plan = { frames, untilBreakpoint, buttonsAt: await inputScript(values) };
    const expected = expectedPicture(values);
    const gb = await startMachine(await readRom(file), values, { sampleRate: wav && SAMPLE_RATE });

    /** @type {Uint8Array[]} */
    const sound = [];
    let serial = '';
    const serialFile = values.serial && createFile(values.serial);
    const result = await play(gb, plan, () => {
      if (wav) sound.push(toPcm(gb.takeAudio()));
      const sent = gb.takeSerial();
      if (sent.length) serialFile?.write(sent);
      if (serial.length < MAX_SERIAL_IN_JSON) serial += String.fromCharCode(...sent);
    });
    serialFile?.close();

    if (wav) {
      const size = sound.reduce((sum, part) => sum + part.length, 0);
      writeFile(wav, Buffer.concat([wavHeader(size, SAMPLE_RATE), ...sound]));
    }
    writeEndState(gb, values);
    const { passed, differingPixels } = checkResult(gb, result, expected, values);
    const bytes = peek?.map((/** @type {number} */ at) => [`$${hex(at, 4)}`, gb.peek(at)]);
    const { crash } = gb;
    if (crash) warn(crash.message);
    printJson({
      model: gb.model,
      ...result,
      crash: crash ?? undefined,
      registers: gb.registers(),
      serial,
      memory: bytes && Object.fromEntries(bytes),
      differingPixels,
    });
    return passed ? EXIT.ok : EXIT.checkFailed;
  },
};
