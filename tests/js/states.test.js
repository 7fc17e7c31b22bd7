// States, rewind and run-ahead through the JavaScript interface. The formats are tested in C.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { GameBoy, Rewind, stateModel } from 'dotclock';
import { decode } from 'fast-png';
import { heap } from '../../js/engine/core.js';
import { demoRom, demoStatus } from '../demo-status.js';
import { cartridge } from './support/cartridge.js';
import { needsRoms, romPath } from './support/test-roms.js';

// Counts frames in battery RAM, and scrolls by the buttons that it read two frames before.
const COUNTER = cartridge(
  `
    write $0000, $0a
    write $a000, 0
    write $ff00, $10
    write $ffff, 1
  loop:
    write $ff0f, 0
    halt
    ld a,c
    ld [$ff43],a
    ld c,b
    ld a,[$ff00]
    ld b,a
    ld hl,$a000
    inc [hl]
    jr loop`,
  { type: 0x1b, ramSize: 2 },
);

async function started(t, rom, options, frames = 10) {
  const gb = await GameBoy.create(rom, options);
  t.after(() => gb.dispose());
  gb.runFrames(frames);
  return gb;
}

const same = (a, b) => Buffer.compare(a, b) === 0;

async function playingDemo(t) {
  const gb = await started(t, demoRom, { sampleRate: 48000 }, 60);
  gb.setButtons(['start']);
  gb.runFrames(5);
  gb.setButtons([]);
  gb.runFrames(30);
  assert.equal(demoStatus(gb).phase, 'playing');
  gb.takeAudio();
  return gb;
}

test('a state carries a game to another machine, picture and sound included', async (t) => {
  const gb = await playingDemo(t);
  const other = await started(t, demoRom, { sampleRate: 48000 }, 0);
  other.loadState(gb.saveState().buffer);
  assert.ok(same(other.pixels(), gb.pixels()));
  gb.runFrames(60);
  other.runFrames(60);
  assert.ok(same(other.saveState(), gb.saveState()));
  const sound = gb.takeAudio();
  assert.ok(sound.some((sample) => Math.abs(sample) > 0.01));
  assert.deepEqual(other.takeAudio(), sound);
});

test('each optional part can be left out', async (t) => {
  const gb = await started(t, COUNTER, { sampleRate: 48000 });
  const whole = gb.saveState();
  assert.equal(Buffer.from(whole.subarray(-4)).toString(), 'BESS');
  for (const part of ['picture', 'sound', 'bess']) {
    const state = gb.saveState({ [part]: false });
    assert.ok(state.length < whole.length, part);
    gb.loadState(state);
  }
});

test('keepBattery leaves the save as it is', async (t) => {
  const gb = await started(t, COUNTER);
  const state = gb.saveState();
  gb.runFrames(5);
  const newer = gb.batterySave();
  gb.loadState(state, { keepBattery: true });
  assert.ok(same(gb.batterySave(), newer));
  gb.loadState(state);
  assert.equal(gb.batterySave()[0], newer[0] - 5);
});

test('a refusal has a code and a cause, and changes nothing', async (t) => {
  const gb = await started(t, COUNTER);
  const state = gb.saveState();
  const onColor = (await started(t, COUNTER, { model: 'cgb' })).saveState();
  const memory = heap().length;
  const refusals = [
    [state.subarray(0, -1), 'state-truncated', /cut off/],
    [state.with(3000, ~state[3000]), 'state-damaged', /damaged/],
    [COUNTER, 'state-unknown', /not a save state/],
    [new Uint8Array(100 << 20), 'state-too-large', /too large/],
    [onColor, 'state-wrong-model', /Game Boy Color/],
    ['state', 'invalid-argument', /Uint8Array/],
  ];
  for (const [file, code, message] of refusals) {
    assert.throws(() => gb.loadState(file), { code, message });
    assert.ok(same(gb.saveState(), state), code);
  }
  assert.ok(heap().length < memory + (4 << 20));
  assert.throws(() => gb.saveState({ now: Number.NaN }), { code: 'invalid-argument' });
  assert.equal(await stateModel(onColor), 'cgb-e');
  await assert.rejects(stateModel(COUNTER), { code: 'state-unknown' });
});

test('each frame of run-ahead takes a frame off the input lag', async (t) => {
  const lagWith = async (ahead) => {
    const gb = await started(t, COUNTER);
    const idle = gb.pixels().slice();
    gb.setButtons(['a']);
    for (let lag = 1; lag < 10; lag++) {
      gb.runFrame();
      gb.runAhead(ahead);
      if (!same(gb.pixels(), idle)) return lag;
    }
  };
  assert.deepEqual([await lagWith(0), await lagWith(1), await lagWith(2)], [3, 2, 1]);
});

test('run-ahead and recording leave the game and its sound alone', async (t) => {
  const [plain, busy] = [await playingDemo(t), await playingDemo(t)];
  const rewind = new Rewind(busy);
  t.after(() => rewind.dispose());
  for (let frame = 0; frame < 120; frame++) {
    for (const gb of [plain, busy]) {
      gb.setButtons(frame % 40 < 5 ? ['a'] : []);
      gb.runFrame();
    }
    rewind.record();
    busy.runAhead(2);
  }
  assert.deepEqual(busy.takeAudio(), plain.takeAudio());
  assert.ok(same(busy.saveState({ picture: false }), plain.saveState({ picture: false })));
  assert.equal(busy.cartridge.saveRevision, plain.cartridge.saveRevision);
});

test('a forecast is the sound that comes next, after what is still to be taken', async (t) => {
  const gb = await playingDemo(t);
  gb.takeAudio();
  gb.setButtons(['a']);
  gb.runFrames(3);
  const forecast = new Float32Array(10_000);
  assert.equal(gb.forecastAudio(forecast), 5000);
  const untaken = gb.takeAudio().length;
  gb.runFrames(8);
  assert.ok(untaken > 4000 && forecast.some((sample) => sample > 0.01));
  assert.deepEqual(gb.takeAudio().subarray(0, 10_000), forecast);
  assert.throws(() => gb.forecastAudio([]), { code: 'invalid-argument' });
});

test('rewind goes back through every frame of more than a minute, in 32 MB', async (t) => {
  const gb = await playingDemo(t);
  const memory = heap().length;
  const rewind = new Rewind(gb);
  t.after(() => rewind.dispose());
  const frames = 62 * 60;
  const marks = new Map();
  for (let frame = 0; frame < frames; frame++) {
    gb.setButtons(frame % 37 < 4 ? ['a'] : []);
    gb.runFrame();
    rewind.record();
    if (frame % 100 === 1) marks.set(frame, gb.saveState({ sound: false }));
  }
  assert.ok(rewind.seconds > 60);
  for (let frame = frames - 2; frame >= 0; frame--) {
    assert.ok(rewind.step());
    if (marks.has(frame)) assert.ok(same(gb.saveState({ sound: false }), marks.get(frame)));
  }
  assert.equal(rewind.step(), false);
  assert.ok(heap().length - memory <= 32e6);
});

test('a Rewind refuses bad sizes, and any use after it or its machine is gone', async (t) => {
  const gb = await started(t, COUNTER);
  assert.throws(() => new Rewind(gb, { maxBytes: 1000 }), { code: 'rewind-too-small' });
  assert.throws(() => new Rewind(gb, { maxBytes: -1 }), { code: 'invalid-argument' });
  const rewind = new Rewind(gb, { maxBytes: 1e6 });
  gb.dispose();
  assert.throws(() => rewind.record(), { code: 'disposed' });
  rewind.dispose();
  rewind.dispose();
  assert.throws(() => rewind.step(), { code: 'disposed' });
});

for (const game of ['2048gb.gb', 'rebound.gbc', 'tobutobugirl.gb', 'totp-gb.gb']) {
  test(
    `SameBoy's state of ${game} reaches its picture in ten frames`,
    needsRoms(`homebrew/${game}`),
    async (t) => {
      const theirs = (ending) =>
        fs.readFileSync(romPath(`from-sameboy/${game.split('.')[0]}.${ending}`));
      const gb = await started(t, fs.readFileSync(romPath(`homebrew/${game}`)), {}, 0);
      assert.equal(await stateModel(theirs('s0')), gb.model);
      gb.loadState(theirs('s0'));
      const { data } = decode(theirs('png'));
      const matches = (pixels) =>
        data.every((value, i) => value >> 3 === pixels[i + Math.floor(i / 3)] >> 3);
      const reached = Array.from({ length: 10 }, () => gb.runFrames(1) && matches(gb.pixels()));
      assert.ok(reached.includes(true));
    },
  );
}
