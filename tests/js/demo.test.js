// The demo cartridge, played on the engine.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { deflateRawSync } from 'node:zlib';
import { GameBoy, MODELS } from 'dotclock';
import { findProgram, ROOT } from '../../scripts/lib/programs.js';
import { demoRom, demoStatus } from '../demo-status.js';

/** Version 1 of the save, with a high score of 1,234. */
const SAVE_V1 = [0x44, 0x01, 0xd2, 0x04, 0x29];

function saveOf(bytes) {
  const save = new Uint8Array(8192);
  save.set(bytes);
  return save;
}

function hold(gb, buttons, frames) {
  gb.setButtons(buttons);
  gb.runFrames(frames, { draw: false });
  gb.setButtons([]);
}

function runUntil(gb, condition, limit) {
  for (let frames = 0; !condition(demoStatus(gb)); frames++) {
    assert(frames < limit, `not within ${limit} frames: ${JSON.stringify(demoStatus(gb))}`);
    gb.runFrames(1, { draw: false });
  }
}

async function atTitle(t, options) {
  const gb = await GameBoy.create(demoRom, options);
  t.after(() => gb.dispose());
  runUntil(gb, ({ phase }) => phase === 'title', 30);
  gb.runFrames(5);
  return gb;
}

async function inPlay(t, options) {
  const gb = await atTitle(t, options);
  hold(gb, ['a'], 2);
  assert.equal(demoStatus(gb).phase, 'playing');
  return gb;
}

/** Plays to sunrise without a scratch, by going back to try another move after each mistake. */
function playFlawlessly(gb) {
  const moves = [[], ['a']];
  const tried = new Set();
  const search = () => {
    const { phase, hearts, seconds, frame, heroY } = demoStatus(gb);
    if (hearts < 3) return false;
    if (phase === 'over') return true;
    const place = `${seconds} ${frame} ${heroY}`;
    if (tried.has(place)) return false;
    tried.add(place);
    const state = gb.saveState();
    return moves.some((buttons, attempt) => {
      if (attempt) gb.loadState(state);
      // A thumb is no quicker than this: a choice every fifth of a second, and only taps.
      hold(gb, buttons, 6);
      hold(gb, [], 6);
      return search();
    });
  };
  return search();
}

for (const model of MODELS.filter((name) => name !== 'auto')) {
  test(`on ${model} it scores by itself, and the high score survives`, async (t) => {
    const gb = await inPlay(t, { model });
    hold(gb, [], 120);
    assert.equal(demoStatus(gb).score, 4);
    const again = await atTitle(t, { model, save: gb.batterySave() });
    assert.equal(demoStatus(again).highScore, 4);
  });
}

for (const model of ['dmg', 'cgb']) {
  test(`on ${model} taps alone reach the sunrise, and no frame is late`, async (t) => {
    const gb = await inPlay(t, { model });
    assert(playFlawlessly(gb));
    hold(gb, [], 200);
    const { seconds, score, highScore, lateFrames } = demoStatus(gb);
    assert.deepEqual({ seconds, lateFrames }, { seconds: 0, lateFrames: 0 });
    assert(score > 150, 'three hearts are worth 150');
    assert.equal(highScore, score);
  });
}

test('a run with no input is lost, and the next starts afresh', async (t) => {
  const gb = await inPlay(t);
  runUntil(gb, ({ phase }) => phase === 'over', 3000);
  const lost = demoStatus(gb);
  assert.equal(lost.hearts, 0);
  hold(gb, ['a'], 2);
  assert.equal(demoStatus(gb).phase, 'over', 'a late jump is not a restart');
  hold(gb, [], 150);
  hold(gb, ['start'], 2);
  const { phase, score, hearts, highScore } = demoStatus(gb);
  assert.deepEqual([phase, score, hearts, highScore], ['playing', 0, 3, lost.score]);
});

test('holding A jumps higher than a tap, and a second press higher still', async (t) => {
  const height = async (isHeld) => {
    const gb = await inPlay(t);
    hold(gb, [], 150);
    const heights = Array.from({ length: 60 }, (_, frame) => {
      hold(gb, isHeld(frame) ? ['a'] : [], 1);
      return demoStatus(gb).heroY;
    });
    return heights[0] - Math.min(...heights);
  };
  const tap = await height((frame) => frame < 2);
  const held = await height(() => true);
  const twice = await height((frame) => frame !== 22);
  assert(tap > 15 && held > tap + 5 && twice > held + 15, `${[tap, held, twice]}`);
});

test('Start pauses the clock, and resumes it', async (t) => {
  const gb = await inPlay(t);
  hold(gb, [], 2);
  hold(gb, ['start'], 2);
  hold(gb, [], 200);
  assert.deepEqual([demoStatus(gb).phase, demoStatus(gb).seconds], ['paused', 60]);
  hold(gb, ['start'], 200);
  assert.deepEqual([demoStatus(gb).phase, demoStatus(gb).seconds], ['playing', 57]);
});

test('it opens a version 1 save, and ignores a damaged one', async (t) => {
  assert.equal(demoStatus(await atTitle(t, { save: saveOf(SAVE_V1) })).highScore, 1234);
  const damaged = saveOf(SAVE_V1.with(2, 0xd3));
  assert.equal(demoStatus(await atTitle(t, { save: damaged })).highScore, 0);
});

test('the title has music, four shades in monochrome and a gradient in colour', async (t) => {
  const colours = (gb) => new Set(new Uint32Array(gb.pixels().slice().buffer)).size;
  assert.equal(colours(await atTitle(t, { model: 'dmg' })), 4);
  const gb = await atTitle(t, { model: 'cgb', sampleRate: 48000 });
  assert(colours(gb) > 20);
  gb.runFrames(60);
  gb.takeAudio();
  gb.runFrames(30);
  assert(gb.takeAudio().some((sample) => sample > 0.05));
});

test('it compresses to under 7 KiB, for links', () => {
  assert(deflateRawSync(demoRom).length < 7 * 1024);
});

test('the committed ROM is what its source builds', (t) => {
  const version = findProgram('sdcc') && execFileSync('sdcc', ['--version'], { encoding: 'utf8' });
  if (!version?.includes(' 4.2.0 ')) return t.skip('only SDCC 4.2.0 makes the same bytes');
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'dotclock-'));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  const rom = path.join(folder, 'demo.gb');
  execFileSync(process.execPath, [path.join(ROOT, 'demo/build.mjs'), '--debug', rom]);
  assert.match(fs.readFileSync(path.join(folder, 'demo.cdb'), 'utf8'), /^L:C\$hero\.c\$/m);
  assert(fs.readFileSync(rom).equals(demoRom), 'run `node demo/build.mjs` and commit the ROM');
});
