import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Pacer } from '../../../js/player/pacer.js';
import { FRAME_RATE, simulate } from './simulation.js';

for (const hertz of [24, 30, 50, 59.94, 75, 90, 165, 240]) {
  test(`the speed is true on a ${hertz} Hz display`, () => {
    const pacer = new Pacer();
    let frames = 0;
    for (let i = 0; i < hertz * 100; i++) frames += pacer.due((i * 1000) / hertz, FRAME_RATE);
    assert(Math.abs(frames - FRAME_RATE * 100) < 3, `${frames} frames in 100 s`);
  });
}

test('at 60 Hz, with timestamps in whole milliseconds, no frame goes unseen', () => {
  const { framesPerDisplay } = simulate({ seconds: 60, hertz: 60, blockFrames: 128 });
  assert.equal(Math.max(...framesPerDisplay), 1);
  const repeats = framesPerDisplay.filter((frames) => frames === 0).length;
  assert(Math.abs(repeats - (60 - FRAME_RATE) * 60) <= 2, `${repeats} pictures were shown twice`);
});

test('a stall is not made up for in a burst', () => {
  const pacer = new Pacer();
  pacer.due(0, FRAME_RATE);
  assert.equal(pacer.due(5000, FRAME_RATE), 1);
  assert.equal(pacer.due(5017, FRAME_RATE), 1);
  assert.equal(pacer.due(5217, FRAME_RATE), 9);
  assert.equal(pacer.due(5234, FRAME_RATE), 1);
});

test('sound that keeps asking cannot speed the game up', () => {
  const pacer = new Pacer();
  let frames = 0;
  for (let now = 0; now < 10_000; now++) frames += pacer.dueEarly(now, FRAME_RATE);
  assert(Math.abs(frames - FRAME_RATE * 10) < 2, `${frames} frames in 10 s`);
});
