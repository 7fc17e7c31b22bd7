// Decides when the queue is sent a forecast: the sound that will follow if the buttons stay as they
// are. It plays only while the main thread is late, and each real frame replaces its part of it.

/** @import { GameBoy } from "../../engine/index.js" */

/** A longer wait between display callbacks nearly empties the queue. */
const LATE_MS = 24;
/** A thread that was late is likely to be late again: half a minute. */
const WARY_FRAMES = 1800;
const FRAMES_APART = 3;
/** A forecast that takes longer would itself make frames late. */
const MOST_COST_MS = 6;
/** The estimate of that cost rises slowly, so that one interruption does not count, and wears off. */
const COST = { mostRise: 1.3, keptPerFrame: 0.999, least: 1 };

export class Forecaster {
  #displayedAt = Number.NEGATIVE_INFINITY;
  #waryFrames = 0;
  #framesSince = FRAMES_APART;
  #costMs = COST.least;

  noteDisplay() {
    const now = performance.now();
    if (now - this.#displayedAt > LATE_MS) this.#waryFrames = WARY_FRAMES;
    this.#displayedAt = now;
  }

  /** Counts a frame, and says whether a forecast should follow it. */
  nextFrame() {
    if (this.#waryFrames === 0) return false;
    this.#waryFrames--;
    this.#costMs *= COST.keptPerFrame;
    return ++this.#framesSince >= FRAMES_APART && this.#costMs < MOST_COST_MS;
  }

  /**
   * @param {GameBoy} gameBoy @param {Float32Array} samples
   * @returns {number} The stereo frames written.
   */
  make(gameBoy, samples) {
    const start = performance.now();
    const frames = gameBoy.forecastAudio(samples);
    const costMs = Math.max(COST.least, performance.now() - start);
    this.#costMs = Math.min(costMs, this.#costMs * COST.mostRise);
    this.#framesSince = 0;
    return frames;
  }
}
