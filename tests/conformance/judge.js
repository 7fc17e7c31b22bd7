// Runs one case. Each rule returns '' for a pass, or the reason for a failure.
import fs from 'node:fs';
import path from 'node:path';
import { GameBoy } from 'dotclock';
import { decodePng, toRgb15 } from '../../js/cli/pictures.js';

const hex = (value) => value.toString(16).padStart(2, '0');

function differingPixels(got, want) {
  let count = 0;
  for (let i = 0; i < want.length; i++) count += got[i] !== want[i];
  return count;
}

/** Renames each colour by the order in which it first appears. */
function shapeOf(picture) {
  const names = new Map();
  return picture.map((colour) => names.get(colour) ?? names.set(colour, names.size).size - 1);
}

/** Some suites publish monochrome pictures in a tint, which can only be matched by shape. */
function viewFor({ model, rule }, pictures) {
  const tinted = model === 'dmg' && pictures[0].some((colour) => colour !== (colour & 31) * 0x421);
  return tinted || rule === 'shape' ? shapeOf : (picture) => picture;
}

function someFrameMatches(gb, { frames, pictures, view }) {
  const wanted = pictures.map(view);
  const step = frames > 120 ? 10 : 1;
  let fewest = Infinity;
  for (let frame = 0; frame < frames && fewest; frame += step) {
    gb.runFrames(step);
    const got = view(toRgb15(gb.pixels()));
    fewest = Math.min(fewest, ...wanted.map((want) => differingPixels(got, want)));
  }
  return fewest ? `${fewest} pixels differ` : '';
}

function fibonacciFailure(gb) {
  const { b, c, d, e, h, l } = gb.registers();
  const got = [b, c, d, e, h, l];
  return got.join() === '3,5,8,13,21,34' ? '' : `BCDEHL = ${got.map(hex).join(' ')}`;
}

/** `want` is 8 pixels high. */
function cornerMatches(gb, want) {
  const got = toRgb15(gb.pixels().subarray(0, 8 * 160 * 4));
  const width = want.length / 8;
  return want.every((colour, i) => got[Math.floor(i / width) * 160 + (i % width)] === colour);
}

const AUDIBLE_RATE = 192000;

/** Sound is a kink in the samples: the high-pass filter's decay is smooth, and a step is not. */
function audible(gb, { frames, expect }) {
  gb.runFrames(frames + 1);
  const perFrame = (AUDIBLE_RATE * 70224) / 4194304;
  // The margins keep out the ringing of a step in a neighbouring frame.
  const [from, to] = [(frames - 1) * perFrame + 38, frames * perFrame - 40].map(Math.round);
  const samples = gb.takeAudio().subarray(2 * from, 2 * to);
  const heard = samples.some(
    (sample, i) => i >= 4 && Math.abs(sample - 2 * samples[i - 2] + samples[i - 4]) > 0.0005,
  );
  if (heard === (expect === '1')) return '';
  return heard ? 'sound where none is due' : 'silence';
}

const RULES = {
  fibonacci(gb, { frames }) {
    if (!gb.runFrames(frames, { stopAtBreakpoint: true }).breakpoint) return 'no LD B,B';
    return fibonacciFailure(gb);
  },
  locked(gb, { frames }) {
    for (let frame = 0; frame < frames; frame++) {
      gb.runFrames(1);
      if (!fibonacciFailure(gb)) gb.dropReference?.();
    }
    return fibonacciFailure(gb);
  },
  corner(gb, { frames, pictures }) {
    for (let frame = 0; frame < frames; frame++) {
      gb.runFrames(1);
      if (gb.hasReference && cornerMatches(gb, pictures[0])) gb.dropReference();
    }
    return cornerMatches(gb, pictures[0]) ? '' : 'wrong value shown';
  },
  audible,
  byte(gb, { frames, expect }) {
    const [address, pass, fail] = expect.split(/[=!]/).map((text) => Number.parseInt(text, 16));
    const initial = gb.peek(address);
    if (initial === pass) return `[${hex(address)}] holds the pass value at power-on`;
    let got = initial;
    const decided = () => got === pass || (got === fail && got !== initial);
    for (let frame = 0; frame < frames && !decided(); frame++) {
      gb.runFrames(1);
      got = gb.peek(address);
    }
    return got === pass ? '' : `[${hex(address)}] = ${hex(got)}`;
  },
  screen: someFrameMatches,
  shape: someFrameMatches,
  still(gb, { frames, pictures, view }) {
    const differing = () => differingPixels(view(toRgb15(gb.pixels())), view(pictures[0]));
    for (let frame = 1; frame <= frames; frame++) {
      gb.runFrames(1);
      if (frame % 60 === 0 && gb.hasReference && !differing()) gb.dropReference();
    }
    const count = differing();
    return count ? `${count} pixels differ` : '';
  },
};

const asBuffer = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

/** Stands in for `fast`, runs `reference` beside it, and notes the first way in which they differ. */
export class Twins {
  divergence = '';
  hasReference = true;
  #frame = 0;
  #sound = [];

  constructor(fast, reference, { keepsSound = false } = {}) {
    Object.assign(this, { fast, reference, keepsSound });
    for (const name of ['pixels', 'peek', 'registers']) this[name] = fast[name].bind(fast);
  }

  compare(what, read) {
    if (!this.hasReference || this.divergence) return;
    if (asBuffer(read(this.fast)).equals(asBuffer(read(this.reference)))) return;
    this.divergence = `${what} in frame ${this.#frame}`;
  }

  /** Compares the states and goes on with `fast` alone: a finished test only idles. */
  dropReference() {
    this.compare('state', (gb) => gb.saveState());
    this.hasReference = false;
  }

  takeAudio() {
    return Float32Array.from(this.#sound.splice(0).flatMap((samples) => [...samples]));
  }

  runFrames(count, options) {
    let result;
    for (let i = 0; i < count && !result?.breakpoint; i++) {
      result = this.fast.runFrames(1, options);
      if (this.hasReference && !this.divergence) this.reference.runFrames(1, options);
      this.#frame++;
      this.compare('pixels', (gb) => gb.pixels());
      const sound = this.fast.takeAudio();
      if (this.keepsSound) this.#sound.push(sound);
      this.compare('sound', (gb) => (gb === this.fast ? sound : gb.takeAudio()));
    }
    return result;
  }
}

/** With `reference`, the result also says where the reference mode first differs. */
export async function judge(row, { romFolder, reference }) {
  const read = (name) => fs.readFileSync(path.join(romFolder, name));
  const files = row.expect.endsWith('.png') ? row.expect.split('|') : [];
  const pictures = files.map((name) => toRgb15(decodePng(read(name)).data));
  const view = pictures.length && viewFor(row, pictures);
  const machines = [];
  const create = async (options) => {
    machines.push(await GameBoy.create(read(row.rom), { model: row.model, ...options }));
    return machines.at(-1);
  };
  try {
    const listens = row.rule === 'audible';
    const sampleRate = listens ? AUDIBLE_RATE : 48000;
    const gb =
      reference && !row.fastOnly
        ? new Twins(await create({ sampleRate }), await create({ sampleRate, reference }), {
            keepsSound: listens,
          })
        : await create(listens ? { sampleRate } : {});
    const failure = RULES[row.rule](gb, { ...row, pictures, view });
    gb.dropReference?.();
    return { ...row, failure, divergence: gb.divergence };
  } catch (error) {
    // Only a refusal is a verdict. Anything else is a fault in the core or in this runner.
    if (!error.code) throw new Error(`${row.name}: ${error.message}`, { cause: error });
    return { ...row, failure: error.message };
  } finally {
    for (const gb of machines) gb.dispose();
  }
}
