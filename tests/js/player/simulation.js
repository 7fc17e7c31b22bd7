// The real frame loop and sound queue, between a simulated display, sound card and machine.
import { ChunkWriter } from '../../../js/player/audio/chunk-writer.js';
import { Forecaster } from '../../../js/player/audio/forecast.js';
import { AudioQueue } from '../../../js/player/audio/queue.js';
import { Loop } from '../../../js/player/loop.js';
import { DEFAULT_SETTINGS } from '../../../js/player/settings.js';
import { seededRandom } from '../support/random.js';

export const FRAME_RATE = 4194304 / 70224;
const SAMPLE_RATE = 48000;
const QUANTUM = 128;

/**
 * `drift` is the sound card's error, `blockFrames` how much it takes at once, and `lateMs` the
 * most that the main thread is late for anything. With `stallMs` it also stops for up to that long,
 * twice a second. A forecast takes `forecastMs`; null is a machine that can make none, as on a
 * cable. Display timestamps are whole milliseconds.
 */
export function simulate(conditions) {
  const { seconds, hertz, drift = 0, blockFrames = 480, lateMs = 4, speed = 1 } = conditions;
  const { stallMs = 0, forecastMs = 0 } = conditions;
  const random = seededRandom(hertz);
  const queue = new AudioQueue(SAMPLE_RATE);
  const forecaster = new Forecaster();
  const writer = new ChunkWriter(SAMPLE_RATE, forecaster);
  const [left, right] = [new Float32Array(QUANTUM), new Float32Array(QUANTUM)];
  const framesPerDisplay = [];
  const nothing = () => {};
  let now = 0;
  let frames = 0;
  let framesShown = 0;
  let forecasts = 0;
  let spentMs = 0;
  let onDisplay;
  const samplesBy = (frame) => Math.floor((frame * SAMPLE_RATE) / FRAME_RATE / speed);
  const gameBoy = {
    runFrame: () => frames++,
    copyAudio: () => samplesBy(frames) - samplesBy(frames - 1),
    forecastAudio(target) {
      if (forecastMs === null) return 0;
      forecasts++;
      spentMs += forecastMs;
      return target.length / 2;
    },
  };
  const seat = {
    game: { frameRate: FRAME_RATE, gameBoy },
    settings: DEFAULT_SETTINGS,
    joypads: [{ held: 0 }],
    audio: { forecaster },
    screen: {
      present() {
        framesPerDisplay.push(frames - framesShown);
        framesShown = frames;
      },
    },
    pollInput: nothing,
    setSoundSpeed: nothing,
    beforeFrame: nothing,
    afterBatch: nothing,
    afterFrame: (_game, drawn, owedMs) => queue.push(writer.write(gameBoy, owedMs, speed, drawn)),
  };
  const realClock = globalThis.performance;
  globalThis.performance = { now: () => now + spentMs };
  globalThis.requestAnimationFrame = (callback) => {
    onDisplay = callback;
  };
  const loop = new Loop(seat);
  loop.speed = speed;
  loop.onCrash = assertNever;
  loop.setRunning(true);

  let [refreshes, blocks, pulled, receivedWhenLow] = [0, 0, 0, 0];
  let [displayAt, blockAt, lowAt] = [0, 0, Infinity];
  let [stallAt, freeAt] = [stallMs ? 500 : Infinity, 0];
  while (now < seconds * 1000) {
    [displayAt, lowAt] = [Math.max(displayAt, freeAt), Math.max(lowAt, freeAt)];
    now = Math.min(displayAt, blockAt, lowAt, stallAt);
    spentMs = 0;
    if (now === stallAt) {
      freeAt = now + random() * stallMs;
      stallAt += 400 + 200 * random();
    } else if (now === displayAt) {
      refreshes = Math.max(refreshes, Math.floor((now * hertz) / 1000));
      onDisplay(Math.floor((refreshes++ * 1000) / hertz));
      displayAt = (refreshes * 1000) / hertz + random() * lateMs;
    } else if (now === lowAt) {
      lowAt = Infinity;
      if (receivedWhenLow === queue.received) seat.audio.onLow();
    } else {
      blocks++;
      for (; pulled < blocks * blockFrames; pulled += QUANTUM) queue.pull(left, right);
      if (queue.low) {
        lowAt = Math.min(lowAt, now + random() * lateMs);
        receivedWhenLow = queue.received;
      }
      blockAt = (blocks * blockFrames * 1000) / (SAMPLE_RATE * (1 + drift));
    }
  }
  globalThis.performance = realClock;
  return { ...queue.stats(), frameRate: frames / seconds, framesPerDisplay, forecasts };
}

function assertNever(error) {
  throw error;
}
