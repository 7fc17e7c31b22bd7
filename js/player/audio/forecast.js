// Decides when the queue is sent a forecast: the sound that will follow if the buttons stay as they
// are. It plays only while the main thread is late, and each real frame replaces its part of it.

/** @import { GameBoy } from "../../engine/index.js" */

/** A longer wait between display callbacks nearly empties the queue. */
const LATE_MS = 24;
/** A thread that was late is likely to be late again: half a minute. */
const WARY_FRAMES = 1800;
const FRAMES_APART = 4;
/** While the machine can make none, as on a cable. */
const REFUSED_FRAMES_APART = 60;
/** Forecasts that take this long, so many times in a row, make frames late themselves, and rest. */
const TOO_SLOW = { ms: 8, times: 8, restFrames: 1800 };

export class Forecaster {
  #displayedAt = Number.NEGATIVE_INFINITY;
  #waryFrames = 0;
  #framesToNext = 0;
  #slowInARow = 0;

  noteDisplay() {
    const now = performance.now();
    if (now - this.#displayedAt > LATE_MS) this.#waryFrames = WARY_FRAMES;
    this.#displayedAt = now;
  }

  /** Counts a frame, and says whether a forecast should follow it. */
  nextFrame() {
    if (this.#waryFrames === 0) return false;
    this.#waryFrames--;
    return --this.#framesToNext <= 0;
  }

  /**
   * @param {GameBoy} gameBoy @param {Float32Array} samples
   * @returns {number} The stereo frames written.
   */
  make(gameBoy, samples) {
    const start = performance.now();
    const frames = gameBoy.forecastAudio(samples);
    this.#slowInARow = performance.now() - start > TOO_SLOW.ms ? this.#slowInARow + 1 : 0;
    this.#framesToNext = frames ? FRAMES_APART : REFUSED_FRAMES_APART;
    if (this.#slowInARow >= TOO_SLOW.times) this.#framesToNext = TOO_SLOW.restFrames;
    return frames;
  }
}
