// The game that an editor launched: its machine, its sources, and running it in real time.

import path from 'node:path';
import { hex } from '../../common/hex.js';
import { refusal } from '../../common/refusal.js';
import { Debugger, isAssemblyFile } from '../../debug/index.js';
import { startMachine } from '../headless.js';
import { readRom } from '../rom.js';
import { loadSymbols } from '../symbols.js';
import { openScreen, SAMPLE_RATE } from './screen.js';
import { findSources, projectFolder } from './sources.js';

/** @import { Place } from '../../debug/index.js' */

/** After a longer delay the game goes on from there, and does not rush to catch up. */
const MOST_FRAMES_OWED = 4;

/** @param {unknown} value @param {string} cwd */
const pathsOf = (value, cwd) =>
  value ? [value].flat().map((name) => path.resolve(cwd, String(name))) : undefined;

export class Target {
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  #sources;
  #reloadSymbols;

  /**
   * @param {Debugger} debug
   * @param {Awaited<ReturnType<typeof openScreen>>} screen
   * @param {Set<string>} sources
   * @param {() => Promise<import('../../debug/index.js').Symbols | null>} reloadSymbols
   */
  constructor(debug, screen, sources, reloadSymbols) {
    this.debug = debug;
    this.screen = screen;
    this.#sources = sources;
    this.#reloadSymbols = reloadSymbols;
    debug.addEventListener('stop', () => screen.show(debug.gameBoy, true));
    screen.show(debug.gameBoy, true);
  }

  /** @param {any} args those of `launch` @param {(note: string) => void} report */
  static async open(args, report) {
    if (!args.program || typeof args.program !== 'string') {
      throw refusal('no-program', 'Give the ROM\'s path as "program" in the launch configuration.');
    }
    const cwd = path.resolve(args.cwd ?? '.');
    const program = path.resolve(cwd, args.program);
    const rom = await readRom(program);
    const sources = findSources(pathsOf(args.sources, cwd) ?? [projectFolder(program, cwd)]);
    /** @param {(note: string) => void} onNote */
    const readSymbols = (onNote = () => {}) =>
      loadSymbols(program, rom.bytes, {
        named: pathsOf(args.symbols, cwd),
        sources: [...sources].filter(isAssemblyFile),
        report: onNote,
      });
    const symbols = await readSymbols(report);
    if (!symbols) report(`There is no .sym, .noi, .map or .cdb beside ${program}.`);

    const [save, state, bootRom] = [args.save, args.state, args.bootRom].map(
      (name) => pathsOf(name, cwd)?.[0],
    );
    const machine = { model: args.model, mapper: args.mapper, save, state, bootRom };
    const gb = await startMachine(rom, machine, { sampleRate: SAMPLE_RATE });
    const debug = await Debugger.attach(gb, { symbols });
    return new Target(debug, await openScreen(rom.title, args.port), sources, readSymbols);
  }

  /** Runs at the console's speed until the debugger pauses. */
  play() {
    const { debug, screen } = this;
    const frameMs = 1000 / debug.gameBoy.frameRate;
    let dueAt = performance.now();
    const runFrame = () => {
      if (debug.paused) return;
      debug.gameBoy.setButtonMask(screen.buttons());
      debug.gameBoy.runFrame();
      screen.show(debug.gameBoy, debug.paused);
      const now = performance.now();
      dueAt = Math.max(dueAt + frameMs, now - MOST_FRAMES_OWED * frameMs);
      this.#timer = setTimeout(runFrame, Math.max(0, dueAt - now));
    };
    clearTimeout(this.#timer);
    this.#timer = setTimeout(runFrame);
  }

  close() {
    clearTimeout(this.#timer);
    this.screen.close();
  }

  /** Takes in a file that the editor names, in preference to others of its name. @param {string} file */
  async addSource(file) {
    const isNew = !this.#sources.delete(file);
    this.#sources.add(file);
    if (!isNew || !isAssemblyFile(file)) return;
    const old = this.debug.symbols;
    this.debug.symbols = await this.#reloadSymbols();
    old?.dispose();
  }

  /** A file as the protocol names it. SDCC gives only its base name. @param {string} file */
  source(file) {
    const name = path.basename(file);
    const known = [...this.#sources].reverse().find((source) => path.basename(source) === name);
    return { name, path: path.isAbsolute(file) ? file : known };
  }

  /** A place as a number, with the bank above the address where it matters. @param {Place} place */
  reference({ address, bank }) {
    const matters =
      typeof bank === 'number' &&
      this.debug.bankCount(address) > (address < 0x8000 || address >= 0xc000 ? 2 : 1);
    return `0x${hex((matters ? bank << 16 : 0) | address, 4)}`;
  }
}

/** The place of one of `reference()`'s numbers. @param {string} reference */
export function placeOf(reference, offset = 0) {
  const number = Number(reference);
  const address = (number & 0xffff) + offset;
  if (!Number.isInteger(number) || number < 0 || address < 0 || address > 0xffff) {
    throw refusal(
      'invalid-argument',
      `There is no address ${reference}${offset ? ` + ${offset}` : ''}.`,
    );
  }
  return { address, bank: number >> 16 || null };
}
