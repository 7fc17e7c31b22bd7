import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CHUNK_FRAMES, CHUNK_HEADER, CHUNK_LATE_MS } from '../../../js/player/audio/chunk.js';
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
      const result = simulate({ seconds: 600, hertz, drift });
      assertUnbroken(result, 600);
      assert(Math.abs(result.frameRate - FRAME_RATE) < 0.01, `${result.frameRate} frames a second`);
    });
  }
}

/** The gaps in the sound between two seconds of a simulation. */
const gaps = ({ history }, from, to) =>
  history[to].underruns + history[to].overruns - history[from].underruns - history[from].overruns;

const mostQueued = ({ history }, from, to) =>
  Math.max(...history.slice(from, to).map(({ queuedMs }) => queuedMs));

for (const speed of [0.5, 2, 4]) {
  test(`sound does not run out at ${speed} times the speed`, () => {
    assert.equal(simulate({ seconds: 30, hertz: 60, speed }).underruns, 0);
  });
}

const TROUBLES = [
  ...[30, 60, 120].map((hertz) => ({ hertz, lateMs: 10, stallMs: 80 })),
  ...[0.5, 2, 4].map((speed) => ({ speed, stallMs: 60 })),
  { lateMs: 16 },
  ...[1024, 2048, 4096].map((blockFrames) => ({ blockFrames })),
];

for (const { hertz = 60, speed = 1, ...trouble } of TROUBLES) {
  test(`the queue grows and shrinks again: ${JSON.stringify({ hertz, speed, ...trouble })}`, () => {
    const healthy = { blockFrames: 480, lateMs: 4, stallMs: 0 };
    const later = [
      { at: 5, ...trouble },
      { at: 60, ...healthy },
    ];
    const result = simulate({ seconds: 151, hertz, speed, drift: 0.005, later });
    assert(gaps(result, 0, 15) <= 3, `${gaps(result, 0, 15)} gaps while it grew`);
    assert.equal(gaps(result, 15, 150), 0);
    assert(result.peakMs > 50 && result.peakMs <= 150, `${result.peakMs} ms were queued`);
    if (speed >= 1) assert(mostQueued(result, 140, 150) <= 50);
  });
}

test('a main thread that stalls for 300 ms does cause underruns, and the queue stays bounded', () => {
  const { underruns, peakMs } = simulate({ seconds: 10, hertz: 60, stallMs: 300 });
  assert(underruns > 0);
  assert(peakMs <= 150);
});

function chunkOf(frames, sampleAt) {
  const chunk = new Float32Array(CHUNK_HEADER + 2 * frames);
  chunk[CHUNK_FRAMES] = frames;
  for (let i = 0; i < frames; i++) chunk.set([sampleAt(i), -sampleAt(i)], CHUNK_HEADER + 2 * i);
  return chunk;
}

function pull(queue, frames) {
  const [left, right] = [new Float32Array(frames), new Float32Array(frames)];
  queue.pull(left, right, 0);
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

test('a tone comes out whole across chunks, also while the queue grows', () => {
  const queue = new AudioQueue(48000);
  const radians = (2 * Math.PI * 1010) / 48000;
  const heard = [];
  for (let frame = 0; frame < 140; frame++) {
    const chunk = chunkOf(800, (i) => Math.sin((frame * 800 + i) * radians));
    chunk[CHUNK_LATE_MS] = frame === 30 ? 80 : 0;
    queue.push(chunk);
    heard.push(...pull(queue, 800));
  }
  assert(queue.peakMs > 60);
  // Any sine of this pitch obeys this recurrence, whatever its phase.
  const tone = heard.slice(4800);
  const errors = tone
    .slice(2)
    .map((x, i) => Math.abs(x - 2 * Math.cos(radians) * tone[i + 1] + tone[i]));
  assert(Math.max(...tone) > 0.99);
  // A change of pitch by 2% gives 0.003, and one lost sample 0.13.
  assert(Math.max(...errors) < 0.005);
});
