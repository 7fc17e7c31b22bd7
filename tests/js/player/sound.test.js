import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  CHUNK_FORECAST_AT,
  CHUNK_FORECAST_FRAMES,
  CHUNK_FRAMES,
  CHUNK_HEADER,
  CHUNK_OWED_MS,
} from '../../../js/player/audio/chunk.js';
import { AudioQueue } from '../../../js/player/audio/queue.js';
import { FRAME_RATE, simulate } from './simulation.js';

function assertUnbroken({ underruns, overruns, peakMs, received }, seconds) {
  assert.deepEqual({ underruns, overruns }, { underruns: 0, overruns: 0 });
  assert(peakMs <= 50, `${peakMs} ms were queued`);
  assert(Math.abs(received / 48000 - seconds) < 0.1, 'all the sound went through the queue');
}

for (const hertz of [30, 60, 120, 144]) {
  for (const drift of [-0.005, 0.005]) {
    test(`ten minutes at ${hertz} Hz, the sound card ${drift * 100}% off`, () => {
      const result = simulate({ seconds: 600, hertz, drift, forecastMs: null });
      assertUnbroken(result, 600);
      assert(Math.abs(result.frameRate - FRAME_RATE) < 0.01, `${result.frameRate} frames a second`);
    });
  }
}

for (const speed of [0.5, 2, 4]) {
  test(`sound does not run out at ${speed} times the speed`, () => {
    const { underruns, forecasts } = simulate({ seconds: 30, hertz: 60, speed });
    assert.deepEqual({ underruns, forecasts }, { underruns: 0, forecasts: 0 });
  });
}

for (const hertz of [30, 60, 120]) {
  test(`forecasts carry the sound over stalls of up to 80 ms, at ${hertz} Hz`, () => {
    const conditions = { seconds: 120, hertz, drift: 0.005, lateMs: 10, stallMs: 80 };
    assertUnbroken(simulate(conditions), 120);
    assert(simulate({ ...conditions, forecastMs: null }).underruns > 100);
  });
}

test('forecasts end after half a minute without a late frame', () => {
  const forecastsIn = (seconds) => simulate({ seconds, hertz: 60 }).forecasts;
  assert(forecastsIn(31) > 400);
  assert.equal(forecastsIn(60), forecastsIn(31));
});

test('a machine too slow for forecasts is seldom asked for one', () => {
  const conditions = { seconds: 60, hertz: 60, stallMs: 40 };
  assert(simulate({ ...conditions, forecastMs: 4 }).forecasts > 800);
  assert(simulate({ ...conditions, forecastMs: 20 }).forecasts < 12);
});

test('without forecasts, the queue learns to ask a slow main thread sooner', () => {
  const { underruns } = simulate({ seconds: 60, hertz: 60, lateMs: 14, forecastMs: null });
  assert(underruns > 0 && underruns <= 6, `${underruns} underruns`);
});

test('a main thread that stalls for 300 ms does cause underruns, and the queue stays bounded', () => {
  const { underruns, peakMs } = simulate({ seconds: 10, hertz: 60, stallMs: 300 });
  assert(underruns > 0);
  assert(peakMs <= 50);
});

function chunkOf(frames, sampleAt, forecastFrames = 0) {
  const all = frames + forecastFrames;
  const chunk = new Float32Array(CHUNK_HEADER + 2 * all);
  chunk[CHUNK_FRAMES] = frames;
  chunk[CHUNK_FORECAST_FRAMES] = forecastFrames;
  chunk[CHUNK_FORECAST_AT] = CHUNK_HEADER + 2 * frames;
  for (let i = 0; i < all; i++) chunk.set([sampleAt(i), -sampleAt(i)], CHUNK_HEADER + 2 * i);
  return chunk;
}

function pull(queue, frames) {
  const [left, right] = [new Float32Array(frames), new Float32Array(frames)];
  queue.pull(left, right);
  assert(
    left.every((sample, i) => sample === -right[i]),
    'the channels stay apart',
  );
  return [...left];
}

const largestStep = (samples) =>
  samples.reduce(
    (largest, sample, i) => Math.max(largest, Math.abs(sample - (samples[i - 1] ?? 0))),
    0,
  );

test('starts, stops, underruns and overruns fade, and end in true silence', () => {
  const queue = new AudioQueue(48000);
  const loud = chunkOf(800, () => 0.8);
  const heard = [];
  queue.push(loud);
  heard.push(...pull(queue, 4000));
  assert.equal(queue.underruns, 1);
  for (let i = 0; i < 6; i++) {
    queue.push(chunkOf(800, () => 0.8));
    heard.push(...pull(queue, 350));
  }
  assert(queue.overruns > 0);
  queue.stop();
  heard.push(...pull(queue, 4000));
  assert.equal(queue.underruns, 1, 'a stop is no underrun');
  assert(Math.max(...heard) > 0.79);
  assert(largestStep(heard) < 0.01, `a step of ${largestStep(heard)} would click`);
  assert.equal(heard.at(-1), 0);
});

test('a forecast that proves wrong gives way without a click, and a stop ends one', () => {
  const queue = new AudioQueue(48000);
  queue.push(chunkOf(800, () => 0.8, 6000));
  const heard = pull(queue, 1600);
  assert(queue.forecastMs > 0);
  queue.push(chunkOf(800, () => -0.2));
  heard.push(...pull(queue, 500));
  assert(heard.at(-1) < -0.15, 'the real sound took over');
  heard.push(...pull(queue, 1000));
  assert(heard.at(-1) > 0.79, 'what is left of the forecast follows');
  queue.stop();
  heard.push(...pull(queue, 2000));
  assert.deepEqual([queue.underruns, heard.at(-1)], [0, 0]);
  assert(largestStep(heard) < 0.01, `a step of ${largestStep(heard)} would click`);
});

test('a tone comes out whole across chunks, and across a stall of five frames', () => {
  const queue = new AudioQueue(48000);
  const radians = (2 * Math.PI * 1010) / 48000;
  const heard = [];
  for (let now = 0, frame = 0; now < 60; now++) {
    for (; frame <= now && (now < 31 || now > 35); frame++) {
      const sampleAt = (i) => Math.sin((frame * 800 + i) * radians);
      const chunk = chunkOf(800, sampleAt, frame === 30 ? 6000 : 0);
      chunk[CHUNK_OWED_MS] = ((now - frame) * 800) / 48;
      queue.push(chunk);
    }
    heard.push(...pull(queue, 800));
  }
  assert(queue.forecastMs > 60);
  // Any sine of this pitch obeys this recurrence, whatever its phase.
  const tone = heard.slice(4800);
  const errors = tone
    .slice(2)
    .map((x, i) => Math.abs(x - 2 * Math.cos(radians) * tone[i + 1] + tone[i]));
  assert(Math.max(...tone) > 0.99);
  assert(Math.max(...errors) < 1e-3);
});
