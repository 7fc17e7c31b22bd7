// A debugger for one machine. core/debug/debugger.h explains how it works.
//
//   const debug = await Debugger.attach(gb, { symbols });
//   debug.breakpoints.add({ at: 'hero.c:33', condition: 'status.hearts < 2' });
//   debug.addEventListener('stop', ({ detail }) => show(detail, debug.callStack()));
//   gb.runFrames(600);        // whoever ran the machine goes on running it
//   debug.stepBack('over');
//
// While it is paused, every run of the machine returns at once and does nothing.
import { refusal } from '../common/refusal.js';
import { BEFORE_FRAME, MACHINE, machineOf, requireInteger } from '../engine/core.js';
import { Breakpoints } from './breakpoints.js';
import { Checks } from './checks.js';
import { Inspector } from './inspector.js';
import { answer, listeners, loadModule, native, POINTER } from './module.js';
import { Profiler, TICKS_PER_FRAME } from './profiler.js';
import { MemorySearch } from './search.js';
import { Views } from './views.js';

/** @import { GameBoy } from '../engine/index.js' */
/** @import { Symbols } from './symbols.js' */
/** @import { Access, InputLog, Location, Status, Stop } from './types.js' */

/** @typedef {'in' | 'over' | 'out' | 'frame'} StepKind */
/** @typedef {{ by?: 'line' | 'instruction' }} StepOptions by line unless the code has none */

const STEPS = ['in', 'over', 'out', 'frame'];
const DEFAULT_BYTES = 60_000_000;

/** @type {WeakSet<GameBoy>} */
const attached = new WeakSet();

/** A step as C takes it. @param {StepKind | undefined} kind @param {StepOptions} options */
function packStep(kind, { by = 'line' }) {
  if (kind && !STEPS.includes(kind)) {
    throw refusal('invalid-argument', `A step is one of ${STEPS.join(', ')}, not "${kind}".`);
  }
  return [kind ? STEPS.indexOf(kind) + 1 : 0, by === 'line'];
}

/**
 * Its events have a `detail`: `stop` (a Stop), `message` (a Message), `problem` (a Problem, the
 * first time that it is seen) and `resume`. They come in a microtask, or at `flushEvents()`.
 */
export class Debugger extends Inspector {
  /** @readonly */
  breakpoints = new Breakpoints(() => this.alive());
  /** @readonly */
  checks = new Checks(() => this.alive());
  /** @readonly */
  profiler = new Profiler(() => this.alive());
  /** @readonly */
  views = new Views(() => this.alive());
  /** @readonly */
  search = new MemorySearch(() => this.alive());
  /** @type {Symbols | null} */
  #symbols = null;
  /** @type {{ type: string, detail?: unknown }[]} */
  #events = [];

  /** @private @param {GameBoy} gameBoy */
  constructor(gameBoy) {
    super();
    /** @readonly */
    this.gameBoy = gameBoy;
  }

  /**
   * Begins to debug a machine, which goes on as it was. Reads of RAM that nothing wrote are found
   * only from power-on, so attach before the first frame, or reset after.
   * @param {GameBoy} gameBoy
   * @param {{ symbols?: Symbols | null, maxBytes?: number }} [options] `maxBytes` bounds the
   *   history, 60 MB unless given; with 0 there is no going back
   */
  static async attach(gameBoy, { symbols = null, maxBytes = DEFAULT_BYTES } = {}) {
    requireInteger(maxBytes, 'The memory for going back', 1 << 30);
    await loadModule();
    if (attached.has(gameBoy)) throw refusal('in-use', 'This GameBoy already has a debugger.');
    const debug = new Debugger(gameBoy);
    debug.pointer = native.attach(machineOf(gameBoy), maxBytes) || answer(0);
    attached.add(gameBoy);
    listeners.set(debug.pointer, (event) => debug.#queue(event));
    debug.checks.set({});
    debug.symbols = symbols;
    return debug;
  }

  /** Lets the machine run free, and frees the history. Call it even if the machine is disposed. */
  detach() {
    if (!this.pointer) return;
    this.search.end();
    native.detach(this.pointer, !this.gameBoy[MACHINE]);
    listeners.delete(this.pointer);
    attached.delete(this.gameBoy);
    this.pointer = 0;
    this.symbols = null;
    this.#events = [];
  }

  /** @protected @override */
  alive() {
    if (!this.pointer) throw refusal('disposed', 'This Debugger has been detached.');
    machineOf(this.gameBoy);
    return this.pointer;
  }

  /** @param {{ type: string, detail?: unknown }} event */
  #queue(event) {
    if (this.#events.push(event) === 1) queueMicrotask(() => this.flushEvents());
  }

  /** Sends the events that are waiting, for a caller that does not yield. */
  flushEvents() {
    for (const { type, detail } of this.#events.splice(0)) {
      this.dispatchEvent(new CustomEvent(type, { detail }));
    }
  }

  /** They stay the caller's, to dispose once they are replaced. */
  get symbols() {
    return this.#symbols;
  }

  set symbols(symbols) {
    this.#symbols?.debuggers.delete(this);
    this.#symbols = symbols;
    this.symbolsPointer = symbols?.[POINTER] ?? 0;
    if (!this.pointer || !this.gameBoy[MACHINE]) return;
    symbols?.debuggers.add(this);
    native.set_symbols(this.pointer, this.symbolsPointer);
    this.breakpoints.refresh();
  }

  /** Makes `ld b,b` a breakpoint, which at first it is not. @param {boolean} stops */
  stopAtLdBB(stops) {
    native.stop_at_ld_b_b(this.alive(), stops);
  }

  /** @returns {Status} */
  status() {
    return answer(native.status(this.alive()));
  }

  get paused() {
    return !!native.is_paused(this.alive());
  }

  /** Why it is paused, or null. @returns {Stop | null} */
  get stop() {
    return this.paused ? answer(native.stop(this.pointer)) : null;
  }

  pause() {
    if (!this.paused) native.pause(this.pointer);
  }

  /**
   * Lets the machine's runs go on. In the past they replay what happened, until the host's buttons
   * change or `dropFuture()` is called.
   * @param {StepKind} [step] also stops at the end of this step
   * @param {StepOptions} [options]
   */
  resume(step, options = {}) {
    native.resume(this.alive(), ...packStep(step, options));
    this.#queue({ type: 'resume' });
  }

  /**
   * Resumes, and runs the machine until it stops.
   * @param {number} frames at most
   * @returns {Stop | null} null if it has not stopped
   */
  run(frames) {
    this.resume();
    this.gameBoy.runFrames(frames);
    return this.stop;
  }

  /**
   * Takes a step now. One that needs more than `frames` returns null and is left to the host's
   * runs. A breakpoint on the way ends it.
   * @param {StepKind} [kind]
   * @param {StepOptions & { frames?: number }} [options]
   * @returns {Stop | null}
   */
  step(kind = 'in', { frames = 10, ...options } = {}) {
    native.resume(this.alive(), ...packStep(kind, options));
    this.gameBoy.runFrames(frames);
    if (!this.paused) this.#queue({ type: 'resume' });
    return this.stop;
  }

  /**
   * A step backwards. `out` goes to the call, and `frame` to the start of the frame.
   * @param {StepKind} [kind]
   * @param {StepOptions} [options]
   */
  stepBack(kind = 'in', options = {}) {
    native.step_back(this.alive(), ...packStep(kind, options));
    return /** @type {Stop} */ (this.stop);
  }

  /** Goes back to the last breakpoint or watch, or else to the start of the history. */
  reverseContinue() {
    native.step_back(this.alive(), 0, false);
    return /** @type {Stop} */ (this.stop);
  }

  /**
   * Goes to a moment of the history, earlier or later, and pauses.
   * @param {number} ticks from `status().oldestTicks` to `newestTicks`
   */
  goTo(ticks) {
    if (!Number.isSafeInteger(ticks) || !native.go_to(this.alive(), ticks)) {
      throw refusal('out-of-history', 'That moment is not in the history.');
    }
    return /** @type {Stop} */ (this.stop);
  }

  /** Makes the present moment the newest. */
  dropFuture() {
    native.drop_future(this.alive());
  }

  /**
   * Who last wrote a byte. The machine stays where it is: `goTo(ticks)` goes to the instruction.
   * @param {Location} location
   * @param {{ before?: number, throughDma?: boolean }} [options] `before` is in ticks. A byte that
   *   a DMA copied from RAM is followed to the code that wrote it there, unless told not to.
   * @returns {Access | null}
   */
  lastWrite(location, { before = -1, throughDma = true } = {}) {
    /** @type {Access | null} */
    const write = answer(native.last_write(this.alive(), this.pack(location), before));
    if (!throughDma || !write?.copiedFrom || write.copiedFrom.address < 0x8000) return write;
    return this.lastWrite(write.copiedFrom, { before: write.ticks, throughDma: false }) ?? write;
  }

  /** The buttons up to the present moment, which `replay()` takes. @returns {InputLog} */
  inputLog() {
    return answer(native.inputs(this.alive()));
  }

  /**
   * Plays a log on a machine that is as the logged one was at its start, past every breakpoint and
   * with no checks, and pauses at its end. A minute takes about a second.
   * @param {Pick<InputLog, 'ticks'> & { inputs: Omit<InputLog['inputs'][number], 'frame'>[] }} log
   * @param {{ frames?: number }} [options] at most: call it again until it returns the stop
   * @returns {Stop | null}
   */
  replay({ ticks, inputs }, { frames = Number.POSITIVE_INFINITY } = {}) {
    requireInteger(ticks, 'The end of the replay', Number.MAX_SAFE_INTEGER);
    const start = this.status().ticks;
    const end = Math.min(ticks, start + frames * TICKS_PER_FRAME);
    this.gameBoy[BEFORE_FRAME]();
    for (const input of inputs) {
      if (input.ticks < start || input.ticks > end) continue;
      // The next call begins with those at its start.
      if (input.ticks === end && end < ticks) break;
      native.run_to(this.pointer, input.ticks);
      this.gameBoy.setButtonMask(input.buttons, input.player, input.position);
    }
    native.run_to(this.pointer, end);
    if (this.status().ticks < ticks) return null;
    native.pause(this.pointer);
    return this.stop;
  }
}
