// Owns the AudioContext that plays one game. The game never waits for it: while the context is blocked,
// interrupted or being rebuilt, `sampleRate` is 0 and frames run without sound.
import { CHUNK_FRAMES, CHUNK_HEADER, CHUNK_LATE_MS, CHUNK_OWED_MS } from './chunk.js';
import { setSounding } from './session.js';
import { createSink } from './sink.js';

/** @import { GameBoy } from "../../engine/index.js" */
/** @import { Sink } from "./sink.js" */

/** How long a context may take to start before sound counts as blocked. */
const UNLOCK_MS = 250;
/** Time for the queue's fade to be heard before the context is suspended. */
const FADE_OUT_MS = 120;
const WATCH_MS = 1000;
/** Checks in a row that must find the context's clock standing still before it is rebuilt. */
const STALLED_CHECKS = 2;
/** Above this the queue does more work for nothing that can be heard. */
const MAX_SAMPLE_RATE = 96000;
/** A video frame, with room to spare. */
const FRAME_MS = 18;

const ignore = () => {};

export class AudioOutput {
  /** The rate at which sound is wanted now; 0 when none can be played. */
  sampleRate = 0;
  /** Called while the queue is about to run out. */
  onLow = ignore;
  /** Called when the browser lets sound start. */
  onAllowed = ignore;

  /** @type {AudioContext | null} */
  #context = null;
  /** @type {GainNode | null} */
  #gain = null;
  /** @type {Sink | null} */
  #sink = null;
  /** @type {Promise<unknown> | undefined} */
  #connecting;
  /** Used again for each frame, so that sending sound allocates nothing. */
  #chunk = new Float32Array(CHUNK_HEADER);
  #samples = this.#chunk.subarray(CHUNK_HEADER);
  #volume = 1;
  #playing = false;
  /** Recordings under way, which need sound even while it is muted. */
  #taps = 0;
  /** Calls of allowed() under way, which a suspended context would mislead. */
  #asking = 0;
  #hasRun = false;
  #lastTime = -1;
  #stalledChecks = 0;
  #watchTimer = 0;
  #suspendTimer = 0;

  get #wanted() {
    return this.#playing && (this.#volume > 0 || this.#taps > 0);
  }

  /** Opens the sound card and fetches the worklet, so that a game that is downloading need not wait. */
  prepare() {
    this.#open();
  }

  /** Whether the browser lets sound start now, without a gesture. */
  async allowed() {
    const context = this.#open();
    if (!context) return true;
    clearTimeout(this.#suspendTimer);
    this.#asking++;
    const patience = new Promise((resolve) => setTimeout(resolve, UNLOCK_MS));
    await Promise.race([Promise.all([context.resume().catch(ignore), this.#connecting]), patience]);
    this.#asking--;
    const running = context.state === 'running';
    this.#update();
    return running;
  }

  /** @param {number} volume 0 to 1, as on a slider. */
  setVolume(volume) {
    this.#volume = volume;
    this.#gain?.gain.setTargetAtTime(volume ** 2, this.#gain.context.currentTime, 0.01);
    this.#update();
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    this.#playing = playing;
    this.#update();
  }

  /** To be called in every gesture: some browsers let a context start or go on only in one. */
  unlock() {
    if (this.#wanted && this.#context?.state !== 'running') this.#open()?.resume().catch(ignore);
  }

  /**
   * Sends the sound of the frame just run.
   * @param {GameBoy} gameBoy @param {number} speed
   * @param {number} owedMs @param {number} lateMs See chunk.js.
   */
  push(gameBoy, speed, owedMs, lateMs) {
    // A chunk is copied whole on its way to the audio thread, so it is no longer than it must be.
    const frames = Math.ceil((this.sampleRate * FRAME_MS) / 1000 / Math.min(speed, 1));
    if (this.#samples.length !== 2 * frames) {
      this.#chunk = new Float32Array(CHUNK_HEADER + 2 * frames);
      this.#samples = this.#chunk.subarray(CHUNK_HEADER);
    }
    const chunk = this.#chunk;
    chunk[CHUNK_FRAMES] = gameBoy.copyAudio(this.#samples);
    chunk[CHUNK_OWED_MS] = owedMs;
    chunk[CHUNK_LATE_MS] = lateMs;
    this.#sink?.push(chunk);
  }

  /** Fades out what is queued, when no more is coming for now. */
  drain() {
    this.#sink?.stop();
  }

  async stats() {
    return this.#sink?.stats() ?? null;
  }

  /** The game's sound at full volume, for recording; null where there is no sound. */
  async tap() {
    const context = this.#open();
    await this.#connecting;
    const node = this.#sink?.node;
    if (!node || context?.state === 'closed' || !context?.createMediaStreamDestination) return null;
    const destination = context.createMediaStreamDestination();
    node.connect(destination);
    this.#taps++;
    this.#update();
    const release = () => {
      if (node === this.#sink?.node) node.disconnect(destination);
      this.#taps--;
      this.#update();
    };
    return { track: destination.stream.getAudioTracks()[0], release };
  }

  /** Frees the context. The next use makes a new one. */
  close() {
    setSounding(this, false);
    clearTimeout(this.#suspendTimer);
    clearInterval(this.#watchTimer);
    this.#watchTimer = 0;
    if (this.#context) this.#context.onstatechange = null;
    this.#context?.close().catch(ignore);
    this.#context = this.#gain = this.#sink = null;
    this.#hasRun = false;
    this.sampleRate = 0;
  }

  #open() {
    if (this.#context) return this.#context;
    const context = createContext();
    if (!context) return null;
    this.#context = context;
    const gain = new GainNode(context, { gain: this.#volume ** 2 });
    gain.connect(context.destination);
    this.#gain = gain;
    context.onstatechange = () => {
      this.#updateRate();
      if (context.state !== 'running') return;
      this.onAllowed();
      if (!this.#wanted) this.#update();
    };
    this.#connecting = createSink(context, () => this.onLow()).then((sink) => {
      if (context !== this.#context) return;
      sink.node.connect(gain);
      this.#sink = sink;
      this.#updateRate();
    }, ignore);
    return context;
  }

  #update() {
    clearTimeout(this.#suspendTimer);
    setSounding(this, this.#wanted);
    if (this.#wanted) {
      this.#open()?.resume().catch(ignore);
      this.#watchTimer ||= window.setInterval(() => this.#watch(), WATCH_MS);
    } else {
      clearInterval(this.#watchTimer);
      this.#watchTimer = this.#stalledChecks = 0;
      if (this.#context?.state === 'running' && !this.#asking) {
        const suspend = () => this.#context?.suspend().catch(ignore);
        this.#suspendTimer = window.setTimeout(suspend, FADE_OUT_MS);
      }
    }
    this.#updateRate();
  }

  #updateRate() {
    const context = this.#context;
    const running = context?.state === 'running';
    this.#hasRun ||= running;
    const rate = running && this.#sink && this.#wanted ? context.sampleRate : 0;
    if (this.sampleRate && !rate) this.drain();
    this.sampleRate = rate;
  }

  /** After a call or a screen lock, a context can stay interrupted, or "run" with its clock stopped. */
  #watch() {
    const context = this.#context;
    if (!context || !this.#hasRun) return;
    this.#stalledChecks = context.currentTime === this.#lastTime ? this.#stalledChecks + 1 : 0;
    this.#lastTime = context.currentTime;
    if (this.#stalledChecks < STALLED_CHECKS) return this.unlock();
    this.#stalledChecks = 0;
    this.close();
    this.#update();
  }
}

function createContext() {
  try {
    const context = new AudioContext({ latencyHint: 'interactive' });
    if (context.sampleRate <= MAX_SAMPLE_RATE) return context;
    context.close().catch(ignore);
    return new AudioContext({ latencyHint: 'interactive', sampleRate: 48000 });
  } catch {
    return null;
  }
}
