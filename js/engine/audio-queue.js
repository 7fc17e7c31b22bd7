// The sound that a machine has made and its owner has not yet taken. The core's own buffer holds
// only a few frames, so a longer run is collected here.
import { core, heapFloats } from './core.js';

/** Floats. A queue that grew past this, for one long run, is let go when it is emptied. */
const KEPT_CAPACITY = 1 << 18;

export class AudioQueue {
  #samples = new Float32Array(0);
  #length = 0;

  /**
   * Empties the core's buffer into the queue.
   * @param {number} machine
   */
  collect(machine) {
    const count = 2 * core.take_audio(machine);
    if (!count) return;
    if (this.#length + count > this.#samples.length) {
      const grown = new Float32Array(2 * (this.#length + count));
      grown.set(this.#samples);
      this.#samples = grown;
    }
    copy(heapFloats(), core.result() >> 2, this.#samples, this.#length, count);
    this.#length += count;
  }

  /** @param {number} machine */
  take(machine) {
    if (!this.#length) {
      const count = 2 * core.take_audio(machine);
      const start = core.result() >> 2;
      return heapFloats().slice(start, start + count);
    }
    this.collect(machine);
    const samples = this.#samples.slice(0, this.#length);
    this.clear();
    return samples;
  }

  /**
   * @param {number} machine
   * @param {Float32Array} target
   * @returns {number} the stereo frames written; what does not fit is dropped
   */
  copyTo(machine, target) {
    this.collect(machine);
    const frames = Math.min(this.#length, target.length) >> 1;
    copy(this.#samples, 0, target, 0, 2 * frames);
    this.clear();
    return frames;
  }

  /**
   * @param {number} machine
   * @param {Float32Array} target
   * @returns {number} the stereo frames written
   */
  forecastTo(machine, target) {
    this.collect(machine);
    const frames = core.forecast_audio(machine, target.length >> 1);
    copy(heapFloats(), core.result() >> 2, target, 0, 2 * frames);
    return frames;
  }

  clear() {
    this.#length = 0;
    if (this.#samples.length > KEPT_CAPACITY) this.#samples = new Float32Array(0);
  }
}

/**
 * A loop, since `set` would need a new subarray in every frame.
 * @param {Float32Array} source
 * @param {number} from
 * @param {Float32Array} target
 * @param {number} to
 * @param {number} count
 */
function copy(source, from, target, to, count) {
  for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}
