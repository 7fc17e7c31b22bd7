// One machine under the debugger: keeps it and the player in step, and holds what the panels share.
// Panels change the machine only through here, which is what keeps the battery save safe.

import { hex } from '../../common/hex.js';
import { CHECK_KINDS, Debugger, isSymbolFile, Symbols } from '../../debug/index.js';
import { decodeText } from '../../engine/rom-files.js';
import { player } from '../game/current.js';
import { notify } from '../ui/notices.js';
import { addressText, placeText } from './format.js';
import { followLine, parseLine, recall, remember } from './remembered.js';

/**
 * @import { BreakpointOptions, Message, Place, Problem } from '../../debug/index.js'
 * @import { StepKind } from '../../debug/debugger.js'
 * @import { Game } from '../game/current.js'
 * @import { ProjectFile } from './find-files.js'
 */

const MOST_MESSAGES = 500;

/** By name where there is one, so that it lasts through a rebuild. @param {Problem} problem */
const problemKey = ({ kind, at }) => `${kind} ${at.symbol ?? addressText(at)}`;

/**
 * Its events: `change` when there is something new to draw, `show` with a panel's name and what to
 * show in it, and `code` with a place in the program.
 */
export class Session extends EventTarget {
  /** @type {Map<string, ProjectFile>} */
  files = new Map();
  /** The source files' text, by name. @type {Map<string, string>} */
  texts = new Map();
  /** @type {Array<Pick<Message, 'text'> & Partial<Message> & { isError?: boolean }>} */
  messages = [];
  /** The function of the call stack that is looked at. */
  level = 0;
  /** False while the user has chosen the disassembly. */
  prefersSource = true;
  /** Why the machine is here, where its stop does not say. */
  note = '';
  #ended = new AbortController();
  #hasKeptSave = false;
  #hasPlayedOn = true;
  #isRestored = false;

  /** @param {Game} game @param {Debugger} debug @param {string[]} addresses of files that a link named */
  constructor(game, debug, addresses) {
    super();
    this.game = game;
    this.debug = debug;
    this.addresses = addresses;
    this.remembered = recall(game);
    const options = { signal: this.signal };
    const on = (/** @type {string} */ type, /** @type {(detail: any) => void} */ listener) =>
      debug.addEventListener(type, (event) => listener(/** @type {any} */ (event).detail), options);
    on('stop', ({ reason }) => this.#onStop(reason));
    on('resume', () => this.#onResume());
    on('message', (message) => this.log(message));
    on('problem', (problem) => {
      if (this.remembered.muted.includes(problemKey(problem))) debug.checks.mute(problem.id);
    });
    player.addEventListener(
      'play',
      () => this.#isInPlayer && debug.paused && debug.resume(),
      options,
    );
    // A hidden tab goes on by itself, in the middle of a step too.
    const onPause = () => this.#isInPlayer && !document.hidden && debug.pause();
    player.addEventListener('pause', onPause, options);
    addEventListener('pagehide', () => this.#remember(), options);
  }

  /** @param {Game} game @param {import('../../engine/index.js').GameBoy} gameBoy @param {string[]} addresses */
  static async start(game, gameBoy, addresses) {
    const session = new Session(game, await Debugger.attach(gameBoy), addresses);
    session.debug.profiler.start();
    if (session.#isInPlayer && player.status === 'paused') session.debug.pause();
    return session;
  }

  /** Aborts when the session ends. */
  get signal() {
    return this.#ended.signal;
  }

  get #isInPlayer() {
    return player.gameBoy === this.debug.gameBoy;
  }

  end() {
    this.#remember();
    this.#ended.abort();
    const { symbols } = this.debug;
    this.debug.detach();
    symbols?.dispose();
  }

  /** @param {string} type @param {unknown} [detail] */
  #emit(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }

  changed() {
    this.#remember();
    this.#emit('change');
  }

  /** Brings a panel forward. @param {string} panel @param {unknown} [what] */
  show(panel, what) {
    this.#emit('show', { panel, what });
  }

  /** Shows a place as source, or else as instructions. @param {Place} place */
  showCode(place, isAsked = true) {
    this.#emit('code', { place, isAsked });
  }

  /** @param {Place} place */
  hasSource = ({ source }) => source !== null && this.texts.has(source.file);

  /** @param {Session['messages'][number]} message */
  log(message) {
    if (this.messages.push(message) > MOST_MESSAGES) this.messages.shift();
  }

  /** Adds symbols and source, in place of files of the same names. @param {ProjectFile[]} added */
  async addFiles(added) {
    if (!added.length) return;
    for (const { name, bytes } of added) {
      if (!isSymbolFile(name)) this.texts.set(name, await decodeText(bytes));
    }
    const files = new Map([
      ...this.files,
      ...added.map((file) => /** @type {const} */ ([file.name, file])),
    ]);
    const list = [...files.values()].map(({ name, bytes }) => ({ name, data: bytes }));
    const symbols = await Symbols.load(list, { rom: this.game.rom });
    if (this.signal.aborted) return symbols.dispose();
    const old = this.debug.symbols;
    this.debug.symbols = symbols;
    old?.dispose();
    this.files = files;
    if (this.debug.paused) this.showCode(this.debug.callStack()[this.level]);
    this.changed();
  }

  /** @param {string} file */
  #lines = (file) => this.texts.get(file)?.split(/\r\n?|\n/) ?? [];

  /** Takes up the breakpoints and choices that the last build had. */
  restore() {
    for (const { text, ...options } of this.remembered.breakpoints) {
      const was = parseLine(options.at);
      if (was && text)
        options.at = `${was.file}:${followLine(this.#lines(was.file), was.line, text)}`;
      this.debug.breakpoints.add(options);
    }
    this.#isRestored = true;
    this.configure({});
  }

  #remember() {
    if (!this.#isRestored || this.signal.aborted) return;
    this.remembered.breakpoints = this.debug.breakpoints.list().map((breakpoint) => {
      const { at, on, length, condition, log, enabled } = breakpoint;
      const source = parseLine(at);
      const text = source ? this.#lines(source.file)[source.line - 1]?.trim() : undefined;
      return { at, on, length, condition, log, enabled, text };
    });
    remember(this.game, this.remembered);
  }

  /** @param {Partial<import('./remembered.js').Remembered>} changes */
  configure(changes) {
    const { checksOff, stopsAtProblems, stopsAtLdBB } = Object.assign(this.remembered, changes);
    const enabled = CHECK_KINDS.filter((kind) => !checksOff.includes(kind));
    this.debug.checks.set({ enabled, stopOn: stopsAtProblems ? enabled : [] });
    this.debug.stopAtLdBB(stopsAtLdBB);
    this.changed();
  }

  /** @param {Problem} problem @param {boolean} isMuted */
  mute(problem, isMuted) {
    this.debug.checks.mute(problem.id, isMuted);
    const others = this.remembered.muted.filter((key) => key !== problemKey(problem));
    this.configure({ muted: isMuted ? [...others, problemKey(problem)] : others });
  }

  /** @param {BreakpointOptions} options */
  addBreakpoint(options) {
    this.debug.breakpoints.add(options);
    this.changed();
  }

  /** Sets a breakpoint, or removes those that are there. @param {string} at */
  toggleBreakpoint(at) {
    const { address, bank } = this.debug.locate(at);
    const there = this.debug.breakpoints
      .list()
      .filter(
        ({ on, place }) => on === 'execute' && place?.address === address && place.bank === bank,
      );
    if (!there.length) return this.addBreakpoint({ at });
    this.debug.breakpoints.remove(...there.map(({ id }) => id));
    this.changed();
  }

  /** A reset or a loaded state has changed the machine. */
  reloaded() {
    this.note = '';
    this.#hasPlayedOn = true;
    if (this.debug.paused) this.lookAt(0, false);
  }

  /** @param {string} reason */
  #onStop(reason) {
    if (!this.debug.paused) return;
    if (reason !== 'pause') player.pause();
    if (this.#isInPlayer) player.redraw();
    // Of a write by library code, the line to see is the one that called it.
    const level =
      this.note && this.prefersSource ? this.debug.callStack().findIndex(this.hasSource) : 0;
    this.lookAt(Math.max(0, level), this.note !== '' || !['pause', 'step'].includes(reason));
  }

  #onResume() {
    if (this.debug.paused) return;
    this.note = '';
    this.level = 0;
    this.#hasPlayedOn = true;
    player.play();
    this.changed();
  }

  /** @param {number} level of the call stack */
  lookAt(level, isAsked = true) {
    this.level = level;
    this.showCode(this.debug.callStack()[level], isAsked);
    this.changed();
  }

  pause() {
    player.pause();
    this.debug.pause();
  }

  get #stepOptions() {
    const byLine = this.prefersSource && this.hasSource(this.debug.status().at);
    return /** @type {const} */ ({ by: byLine ? 'line' : 'instruction' });
  }

  /** @param {StepKind} kind */
  step(kind) {
    this.pause();
    this.note = '';
    this.#hasPlayedOn = true;
    this.debug.step(kind, this.#stepOptions);
  }

  /**
   * Keeps the battery save as an earlier version, before something that may replace it. The first
   * is pinned, so that no amount of debugging thins out the save from before it.
   */
  #keepSave() {
    if (!this.#hasPlayedOn || !this.game.info.battery) return;
    this.game.save.checkpoint({ pinned: !this.#hasKeptSave });
    this.#hasKeptSave = true;
    this.#hasPlayedOn = false;
  }

  /** Moves through the history. @param {(debug: Debugger) => unknown} move */
  travel(move, note = '') {
    this.pause();
    this.#keepSave();
    this.note = note;
    move(this.debug);
  }

  /** @param {StepKind} kind */
  stepBack(kind) {
    this.travel((debug) => debug.stepBack(kind, this.#stepOptions));
  }

  /** Changes memory, a variable or a register. @template T @param {(debug: Debugger) => T} change */
  edit(change) {
    this.#keepSave();
    try {
      return change(this.debug);
    } finally {
      if (this.game.info.battery) this.game.save.changed();
      this.changed();
    }
  }

  /**
   * Goes to the instruction that last wrote any of these bytes.
   * @param {Place} place @param {{ length?: number, before?: number }} [options]
   */
  goToWriter(place, { length = 1, before } = {}) {
    this.pause();
    // The search looks back from where the machine is, which an earlier answer may have moved.
    const { ticks, newestTicks } = this.debug.status();
    if (before && before > ticks) this.travel((debug) => debug.goTo(Math.min(before, newestTicks)));
    const [write] = Array.from({ length }, (_, i) => ({ ...place, address: place.address + i }))
      .flatMap((byte) => this.debug.lastWrite(byte, { before }) ?? [])
      .sort((a, b) => b.ticks - a.ticks);
    if (!write) {
      const text = `No write to ${placeText(place)} is known. Reset the game to follow it from power-on.`;
      return void notify(text);
    }
    const what = `$${hex(write.value)} to ${placeText(write.target)}`;
    if (write.inHistory)
      return this.travel((debug) => debug.goTo(write.ticks), `About to write ${what}`);
    this.debug.flushEvents();
    this.showCode(write.at);
    notify(`This code wrote ${what} in frame ${write.frame}, which is too long ago to go back to.`);
  }
}
