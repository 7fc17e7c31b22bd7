// The real frame loop and sound queue, between a simulated display, sound card and machine.
import {
  CHUNK_FRAMES,
  CHUNK_HEADER,
  CHUNK_LATE_MS,
  CHUNK_OWED_MS,
} from '../../../js/player/audio/chunk.js';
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
 * twice a second. `later` lists changes to these, each with the second `at` which it comes. Display
 * timestamps are whole milliseconds. `history` has the statistics at each second.
 */
export function simulate(conditions) {
  const { seconds, hertz, drift = 0, speed = 1, later = [] } = conditions;
  let { blockFrames = 480, lateMs = 4, stallMs = 0 } = conditions;
  const history = [];
  const random = seededRandom(hertz);
  const queue = new AudioQueue(SAMPLE_RATE);
  const chunk = new Float32Array(CHUNK_HEADER + 4000);
  const [left, right] = [new Float32Array(QUANTUM), new Float32Array(QUANTUM)];
  const framesPerDisplay = [];
  const nothing = () => {};
  let now = 0;
  let frames = 0;
  let framesShown = 0;
  let onDisplay;
  const samplesBy = (frame) => Math.floor((frame * SAMPLE_RATE) / FRAME_RATE / speed);
  const gameBoy = { runFrame: () => frames++ };
  const peripherals = {
    game: { frameRate: FRAME_RATE, gameBoy },
    settings: DEFAULT_SETTINGS,
    joypads: [{ held: 0 }],
    audio: {},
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
    afterFrame(_game, _drawn, owedMs, late) {
      chunk[CHUNK_FRAMES] = samplesBy(frames) - samplesBy(frames - 1);
      chunk[CHUNK_OWED_MS] = owedMs;
      chunk[CHUNK_LATE_MS] = late;
      queue.push(chunk);
    },
  };
  const realClock = globalThis.performance;
  globalThis.performance = { now: () => now };
  globalThis.requestAnimationFrame = (callback) => {
    onDisplay = callback;
  };
  const loop = new Loop(peripherals);
  loop.speed = speed;
  loop.onCrash = assertNever;
  loop.setRunning(true);

  let [refreshes, taken, pulled, receivedWhenLow] = [0, 0, 0, 0];
  let [displayAt, blockAt, lowAt] = [0, 0, Infinity];
  let [stallAt, freeAt] = [500, 0];
  while (now < seconds * 1000) {
    [displayAt, lowAt] = [Math.max(displayAt, freeAt), Math.max(lowAt, freeAt)];
    now = Math.min(displayAt, blockAt, lowAt, stallAt);
    if (now >= 1000 * history.length) {
      const change = later.find(({ at }) => at === history.length) ?? {};
      ({ blockFrames = blockFrames, lateMs = lateMs, stallMs = stallMs } = change);
      history.push(queue.stats());
    }
    if (now === stallAt) {
      freeAt = now + random() * stallMs;
      stallAt += 400 + 200 * random();
    } else if (now === displayAt) {
      refreshes = Math.max(refreshes, Math.floor((now * hertz) / 1000));
      onDisplay(Math.floor((refreshes++ * 1000) / hertz));
      displayAt = (refreshes * 1000) / hertz + random() * lateMs;
    } else if (now === lowAt) {
      lowAt = Infinity;
      if (receivedWhenLow === queue.received) peripherals.audio.onLow();
    } else {
      taken += blockFrames;
      for (; pulled < taken; pulled += QUANTUM) queue.pull(left, right, Math.floor(now));
      if (queue.low) {
        lowAt = Math.min(lowAt, now + random() * lateMs);
        receivedWhenLow = queue.received;
      }
      blockAt = (taken * 1000) / (SAMPLE_RATE * (1 + drift));
    }
  }
  globalThis.performance = realClock;
  return { ...queue.stats(), frameRate: frames / seconds, framesPerDisplay, history };
}

function assertNever(error) {
  throw error;
}
