// The buttons that a machine was given since it was switched on.

/**
 * @import { GameBoy } from '../../engine/index.js'
 * @typedef {[frame: number, mask: number, joypad: number, position: number]} Change
 * @typedef {object} Log
 * @property {number[] | null} save the battery save at power-on
 * @property {number} frames how many have run
 * @property {Change[]} changes
 */

/** Half an hour. A replay holds the page up, so it has a limit. */
const MAX_FRAMES = 108_000;

/** Follows one machine. It has a log for as long as buttons alone explain where the game is. */
export class Recorder {
  /** @type {Log | null} */
  #log = null;
  #gameBoy;
  /** The frame that began at each time, to see how far a rewind went. @type {Map<number, number>} */
  #frameAt = new Map();
  /** What each joypad was last given, as mask, joypad and position. @type {number[][]} */
  #given = [];
  /** When the frame that was last logged began, until the log is next read. @type {number | null} */
  #ranFrom = null;

  /** @param {GameBoy} gameBoy */
  constructor(gameBoy) {
    this.#gameBoy = gameBoy;
    // The player has no events for these, so the calls themselves are watched.
    const [reset, loadState] = [gameBoy.reset.bind(gameBoy), gameBoy.loadState.bind(gameBoy)];
    const setButtonMask = gameBoy.setButtonMask.bind(gameBoy);
    gameBoy.setButtonMask = (mask, joypad = 0, position = 0) => {
      setButtonMask(mask, joypad, position);
      this.#given[joypad] = [mask, joypad, position];
    };
    gameBoy.reset = () => {
      reset();
      this.start();
    };
    gameBoy.loadState = (...details) => {
      loadState(...details);
      this.#log = null;
    };
  }

  /** Begins a log, for a machine that has just been switched on. */
  start() {
    const save = this.#gameBoy.batterySave();
    this.adopt({ save: save && [...save], frames: 0, changes: [] });
  }

  /**
   * Goes on with the log that led to the present moment.
   * @param {Log} log @param {Map<number, number>} [frameAt] from replay()
   */
  adopt(log, frameAt = new Map()) {
    this.#log = log;
    this.#frameAt = frameAt.set(this.#gameBoy.ticks, log.frames);
    this.#ranFrom = null;
  }

  /** The log up to the present moment, if there is one. */
  get log() {
    const log = this.#log;
    if (!log) return null;
    const { ticks } = this.#gameBoy;
    if (this.#ranFrom !== null && ticks > this.#ranFrom) this.#frameAt.set(ticks, log.frames + 1);
    this.#ranFrom = null;
    const frames = this.#frameAt.get(ticks);
    if (frames === undefined || frames > MAX_FRAMES) {
      this.#log = null;
      return null;
    }
    log.frames = frames;
    while ((log.changes.at(-1)?.[0] ?? -1) >= frames) log.changes.pop();
    return log;
  }

  /** Call it before each frame, with the buttons set. */
  beforeFrame() {
    const { log } = this;
    if (!log) return;
    for (const [mask, joypad, position] of this.#given.filter(Boolean)) {
      let at = log.changes.length - 1;
      while (at >= 0 && log.changes[at][2] !== joypad) at--;
      const last = log.changes[at];
      if (last?.[1] !== mask || last[3] !== position) {
        log.changes.push([log.frames, mask, joypad, position]);
      }
    }
    this.#ranFrom = this.#gameBoy.ticks;
  }
}

/**
 * Plays a log on a machine that has just been switched on.
 * @param {Log} log @param {GameBoy} gameBoy
 * @returns {Map<number, number>} the frame that began at each time
 */
export function replay({ save, frames, changes }, gameBoy) {
  if (save && gameBoy.batterySave()) {
    gameBoy.cartridge.loadSave(Uint8Array.from(save));
  }
  const frameAt = new Map();
  /** @type {Map<number, Change>} */
  const held = new Map();
  for (let frame = 0, next = 0; frame < frames; frame++) {
    for (; changes[next]?.[0] === frame; next++) held.set(changes[next][2], changes[next]);
    for (const [, mask, joypad, position] of held.values()) {
      gameBoy.setButtonMask(mask, joypad, position);
    }
    frameAt.set(gameBoy.ticks, frame);
    gameBoy.runFrame(frame >= frames - 2);
  }
  return frameAt;
}
