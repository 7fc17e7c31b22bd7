// The bounded buffer between the machine, which runs by the page's clock, and the sound card,
// which has its own. It runs on the audio thread, or on the main one where there is no worklet.
import { CHUNK_FRAMES, CHUNK_HEADER, CHUNK_LATE_MS, CHUNK_OWED_MS } from './chunk.js';
import { Latency } from './latency.js';

/** The ring holds this much beyond a block: the longest queue, and a chunk that overruns it. */
const RING_MS = 200;
const FADE_MS = 5;
/** Drift correction, per millisecond of error: smoothed, proportional and integral. */
const SMOOTHING = 0.06;
const PROPORTIONAL = 1e-3;
const INTEGRAL = 5e-6;
const MAX_CORRECTION = 0.02;
/** Interpolation reads one frame behind the position and two ahead. */
const LOOKAHEAD = 3;

/** @param {number} value */
const clampCorrection = (value) => Math.max(-MAX_CORRECTION, Math.min(MAX_CORRECTION, value));

export class AudioQueue {
  underruns = 0;
  overruns = 0;
  /** Stereo frames pushed so far. */
  received = 0;
  /** The most sound that was ever queued. */
  peakMs = 0;

  #ring;
  #mask;
  #perMs;
  #latency;
  /** Positions in the ring, in stereo frames since the sound last started. */
  #written = 0;
  #position = 0;
  #flowing = false;
  #error = 0;
  #drift = 0;
  #step = 1;
  #pulledAt = Number.NaN;
  // After a break the new sound fades in, while the last output before it dies away.
  #gain = 0;
  #tail = new Float64Array(2);
  #last = new Float64Array(2);

  /**
   * @param {number} sampleRate
   * @param {number} [blockMs] How much the output says that it takes at once.
   */
  constructor(sampleRate, blockMs = 0) {
    this.#perMs = sampleRate / 1000;
    this.#latency = new Latency(blockMs);
    const frames = 2 ** Math.ceil(Math.log2((RING_MS + blockMs) * this.#perMs));
    this.#ring = new Float32Array(2 * frames);
    this.#mask = frames - 1;
  }

  get queuedMs() {
    return (this.#written - this.#position) / this.#perMs;
  }

  get low() {
    return this.#flowing && this.queuedMs < this.#latency.lowMs;
  }

  /** @param {Float32Array} chunk */
  push(chunk) {
    const latency = this.#latency;
    const frames = chunk[CHUNK_FRAMES];
    const chunkMs = frames / this.#perMs;
    const owedMs = chunk[CHUNK_OWED_MS];
    latency.noteCallback(chunk[CHUNK_LATE_MS]);
    if (!this.#flowing) {
      latency.jump();
      this.#start(latency.targetMs - owedMs - chunkMs);
    }
    latency.advance(chunkMs);
    this.#append(chunk);
    this.received += frames;

    if (this.queuedMs > latency.limitMs) {
      this.overruns++;
      latency.noteGap();
      latency.jump();
      const keptMs = Math.min(Math.max(chunkMs, latency.targetMs - owedMs), latency.limitMs);
      this.#position = Math.max(this.#position, this.#written - keptMs * this.#perMs);
      this.#crossfade();
    }
    this.peakMs = Math.max(this.peakMs, this.queuedMs);
    this.#error += (this.queuedMs + owedMs - latency.targetMs - this.#error) * SMOOTHING;
    this.#drift = clampCorrection(this.#drift + this.#error * INTEGRAL);
    this.#step = 1 + clampCorrection(this.#drift + this.#error * PROPORTIONAL) - latency.growth;
  }

  /** Fades out. What follows is a fresh start, not an underrun. */
  stop() {
    this.#flowing = false;
    this.#position = this.#written;
    this.#crossfade();
  }

  /**
   * @param {Float32Array} left @param {Float32Array} right
   * @param {number} now Milliseconds. An output with large blocks pulls in bursts, far apart.
   */
  pull(left, right, now) {
    this.#latency.noteBlock(now - this.#pulledAt);
    this.#pulledAt = now;
    const fade = 1 / (FADE_MS * this.#perMs);
    const tail = this.#tail;
    const last = this.#last;
    for (let i = 0; i < left.length; i++) {
      if (this.#flowing && this.#position + LOOKAHEAD > this.#written) {
        this.underruns++;
        this.#latency.noteGap();
        this.stop();
      }
      for (let channel = 0; channel < 2; channel++) {
        tail[channel] = Math.abs(tail[channel]) < 1e-6 ? 0 : tail[channel] * (1 - 2 * fade);
        last[channel] = tail[channel] + (this.#flowing ? this.#gain * this.#sample(channel) : 0);
      }
      left[i] = last[0];
      right[i] = last[1];
      if (!this.#flowing) continue;
      this.#position += this.#step;
      // The gain waits at zero for the silence before the start to pass.
      if (this.#gain < 1) this.#gain = Math.min(1, this.#gain + (this.#position > 0 ? fade : 0));
    }
  }

  /** @param {Float32Array} chunk */
  #append(chunk) {
    const ring = this.#ring;
    const frames = chunk[CHUNK_FRAMES];
    for (let i = 0; i < frames; i++) {
      const at = 2 * (this.#written++ & this.#mask);
      ring[at] = chunk[CHUNK_HEADER + 2 * i];
      ring[at + 1] = chunk[CHUNK_HEADER + 2 * i + 1];
    }
  }

  /** Starts again at position 0, with silence before it. @param {number} silenceMs */
  #start(silenceMs) {
    this.#ring.fill(0);
    this.#written = 0;
    this.#position = -Math.max(0, silenceMs) * this.#perMs;
    this.#flowing = true;
  }

  #crossfade() {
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
    const { underruns, overruns, received, peakMs, queuedMs } = this;
    return { underruns, overruns, received, peakMs, queuedMs, forecastMs: 0 };
  }
}

/**
 * `forecastMs` is always 0: the player plays no forecasts, and pages may still read the field.
 * @typedef {Record<"underruns" | "overruns" | "received" | "peakMs" | "queuedMs" | "forecastMs", number>} AudioStats
 */
