// The bounded buffer between the machine, which runs by the page's clock, and the sound card,
// which has its own. It runs on the audio thread, or on the main one where there is no worklet.
import {
  CHUNK_FORECAST_AT,
  CHUNK_FORECAST_FRAMES,
  CHUNK_FRAMES,
  CHUNK_HEADER,
  CHUNK_OWED_MS,
  FORECAST_MS,
} from './chunk.js';

export const MAX_QUEUED_MS = 50;
/** Where queued plus owed sound is held. That sum does not ripple with the display's cadence. */
const TARGET_MS = 29;
/** Below this, the next frame is asked for early. */
const LOW_MS = 12;
/**
 * A main thread that answers late is asked sooner after each underrun, which gives up a little of
 * the picture's even cadence. That wears off by a millisecond a minute.
 */
const CAUTION_MS = { step: 8, most: 16, lostPerChunk: 1 / 3600 };
const FADE_MS = 5;
/** Drift correction, per millisecond of error: smoothed, proportional and integral. */
const SMOOTHING = 0.06;
const PROPORTIONAL = 1e-3;
const INTEGRAL = 5e-6;
const MAX_CORRECTION = 0.02;
/** Interpolation reads one frame behind the position and two ahead. */
const LOOKAHEAD = 3;

/** @param {number} value */
const limit = (value) => Math.max(-MAX_CORRECTION, Math.min(MAX_CORRECTION, value));

export class AudioQueue {
  underruns = 0;
  overruns = 0;
  /** Stereo frames pushed so far. */
  received = 0;
  /** The most sound that was ever queued. */
  peakMs = 0;
  /** How much of all that was played came from forecasts. */
  forecastMs = 0;

  #ring;
  #mask;
  #perMs;
  #extraMs;
  #written = 0;
  /** Where the sound in the ring ends: at `#written`, or after it with a forecast. */
  #known = 0;
  #position = 0;
  #flowing = false;
  #error = 0;
  #drift = 0;
  #step = 1;
  #cautionMs = 0;
  // After a break the new sound fades in, while the last output before it dies away.
  #gain = 0;
  #tail = new Float64Array(2);
  #last = new Float64Array(2);
  /** What the ring held before a push: at the read position, and in the chunk's last frame. */
  #before = new Float64Array(4);

  /**
   * @param {number} sampleRate
   * @param {number} [extraMs] More room, for an output that takes its sound in large blocks.
   */
  constructor(sampleRate, extraMs = 0) {
    this.#perMs = sampleRate / 1000;
    this.#extraMs = extraMs;
    const frames = 2 ** Math.ceil(Math.log2(2 * (FORECAST_MS + extraMs) * this.#perMs));
    this.#ring = new Float32Array(2 * frames);
    this.#mask = frames - 1;
  }

  /** Negative while a forecast plays. */
  get queuedMs() {
    return (this.#written - this.#position) / this.#perMs;
  }

  get low() {
    const knownMs = (this.#known - this.#position) / this.#perMs;
    return this.#flowing && knownMs < LOW_MS + this.#cautionMs + this.#extraMs / 2;
  }

  /** @param {Float32Array} chunk */
  push(chunk) {
    const frames = chunk[CHUNK_FRAMES];
    const owedMs = chunk[CHUNK_OWED_MS];
    this.#cautionMs = Math.max(0, this.#cautionMs - CAUTION_MS.lostPerChunk);
    const targetMs = TARGET_MS + this.#extraMs * 0.75;
    if (!this.#flowing) this.#prime(targetMs - owedMs - frames / this.#perMs);
    this.#append(chunk);
    this.received += frames;

    if (this.queuedMs > MAX_QUEUED_MS + this.#extraMs) {
      this.overruns++;
      const keptMs = Math.min(Math.max(LOW_MS, targetMs - owedMs), MAX_QUEUED_MS - FADE_MS);
      this.#position = this.#written - keptMs * this.#perMs;
      this.#break();
    }
    this.peakMs = Math.max(this.peakMs, this.queuedMs);
    this.#error += (this.queuedMs + owedMs - targetMs - this.#error) * SMOOTHING;
    this.#drift = limit(this.#drift + this.#error * INTEGRAL);
    this.#step = 1 + limit(this.#drift + this.#error * PROPORTIONAL);
  }

  /** Fades out. What follows is a fresh start, not an underrun. */
  stop() {
    this.#flowing = false;
    this.#position = this.#known = this.#written;
    this.#break();
  }

  /** @param {Float32Array} left @param {Float32Array} right */
  pull(left, right) {
    const fade = 1 / (FADE_MS * this.#perMs);
    const tail = this.#tail;
    const last = this.#last;
    for (let i = 0; i < left.length; i++) {
      if (this.#flowing && this.#position + LOOKAHEAD > this.#known) {
        this.underruns++;
        this.#cautionMs = Math.min(CAUTION_MS.most, this.#cautionMs + CAUTION_MS.step);
        this.stop();
      }
      for (let channel = 0; channel < 2; channel++) {
        tail[channel] = Math.abs(tail[channel]) < 1e-6 ? 0 : tail[channel] * (1 - 2 * fade);
        last[channel] = tail[channel] + (this.#flowing ? this.#gain * this.#sample(channel) : 0);
      }
      left[i] = last[0];
      right[i] = last[1];
      if (!this.#flowing) continue;
      if (this.#position > this.#written) this.forecastMs += 1 / this.#perMs;
      this.#position += this.#step;
      // The gain waits at zero for the silence that primed the queue to pass.
      if (this.#gain < 1) this.#gain = Math.min(1, this.#gain + (this.#position > 0 ? fade : 0));
    }
  }

  /**
   * Adds a chunk. Where a press has made the old forecast wrong, the steps between the two are
   * smoothed away: at the read position, and where the rest of that forecast follows.
   * @param {Float32Array} chunk
   */
  #append(chunk) {
    const ring = this.#ring;
    const before = this.#before;
    const end = this.#written + chunk[CHUNK_FRAMES];
    const last = 2 * ((end - 1) & this.#mask);
    for (let channel = 0; channel < 2; channel++) {
      before[channel] = this.#sample(channel);
      before[2 + channel] = ring[last + channel];
    }
    this.#copy(chunk, CHUNK_HEADER, this.#written, chunk[CHUNK_FRAMES]);
    const fadeFrames = Math.floor(FADE_MS * this.#perMs);
    for (let channel = 0; channel < 2; channel++) {
      const step = ring[last + channel] - before[2 + channel];
      for (let i = 0; i < fadeFrames && end + i < this.#known; i++) {
        ring[2 * ((end + i) & this.#mask) + channel] += step * (1 - i / fadeFrames);
      }
    }
    const forecastFrames = chunk[CHUNK_FORECAST_FRAMES];
    this.#copy(chunk, chunk[CHUNK_FORECAST_AT], end, forecastFrames);
    this.#written = end;
    this.#known = Math.max(forecastFrames ? 0 : this.#known, end + forecastFrames);
    for (let channel = 0; channel < 2; channel++) {
      this.#tail[channel] += this.#gain * (before[channel] - this.#sample(channel));
    }
  }

  /** @param {Float32Array} chunk @param {number} from @param {number} position @param {number} frames */
  #copy(chunk, from, position, frames) {
    const ring = this.#ring;
    for (let i = 0; i < frames; i++) {
      const at = 2 * ((position + i) & this.#mask);
      ring[at] = chunk[from + 2 * i];
      ring[at + 1] = chunk[from + 2 * i + 1];
    }
  }

  /** Starts again at position 0, with silence before it. @param {number} silenceMs */
  #prime(silenceMs) {
    this.#ring.fill(0);
    this.#written = this.#known = 0;
    this.#position = -Math.max(0, silenceMs) * this.#perMs;
    this.#flowing = true;
  }

  #break() {
    this.#tail.set(this.#last);
    this.#gain = 0;
    this.#error = 0;
  }

  /** Catmull-Rom interpolation at the read position. @param {number} channel */
  #sample(channel) {
    const ring = this.#ring;
    const mask = this.#mask;
    const whole = Math.floor(this.#position);
    const t = this.#position - whole;
    const a = ring[2 * ((whole - 1) & mask) + channel];
    const b = ring[2 * (whole & mask) + channel];
    const c = ring[2 * ((whole + 1) & mask) + channel];
    const d = ring[2 * ((whole + 2) & mask) + channel];
    return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  }

  /** @returns {AudioStats} */
  stats() {
    const { underruns, overruns, received, peakMs, forecastMs } = this;
    const queuedMs = Math.max(0, this.queuedMs);
    return { underruns, overruns, received, peakMs, queuedMs, forecastMs };
  }
}

/** @typedef {Record<"underruns" | "overruns" | "received" | "peakMs" | "queuedMs" | "forecastMs", number>} AudioStats */
