// Real programs that once went wrong.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { test } from 'node:test';
import { BUTTONS, GameBoy } from 'dotclock';
import { needsRoms, romPath } from './support/test-roms.js';

const FROGGY_KONG = 'reported/froggy-kong.gbc';
const TELLING_LYS = 'reported/tellinglys.gb';

async function start(t, name, options) {
  const gb = await GameBoy.create(fs.readFileSync(romPath(name)), options);
  t.after(() => gb.dispose());
  gb.runFrames(300);
  return gb;
}

function tap(gb, button, { position = 0, wait = 20 } = {}) {
  gb.setButtons([button], 0, position);
  gb.runFrames(5);
  gb.setButtons([]);
  gb.runFrames(wait);
}

test('Froggy Kong finds its high scores after a restart', needsRoms(FROGGY_KONG), async (t) => {
  const ram = (gb) => gb.batterySave().subarray(0, gb.cartridge.info.ramSize);
  const gb = await start(t, FROGGY_KONG);
  const blank = ram(gb);
  for (const button of ['start', 'a', 'a', 'a', 'a', 'a']) tap(gb, button, { wait: 120 });
  const saved = ram(gb);
  assert.notDeepEqual(saved, blank);
  gb.reset();
  gb.runFrames(300);
  assert.deepEqual(ram(gb), saved);
  assert.deepEqual(ram(await start(t, FROGGY_KONG, { save: gb.batterySave() })), saved);
});

test('Telling LYs? passes presses that have positions', needsRoms(TELLING_LYS), async (t) => {
  const SCREEN_THAT_SAYS_PASS = 'a6a7a788dc8ee3a224a4750d609bc29ba2bab547';
  async function lastScreen(step) {
    const gb = await start(t, TELLING_LYS);
    for (const [i, button] of BUTTONS.entries()) tap(gb, button, { position: (i * step) % 256 });
    gb.runFrames(400);
    return createHash('sha1').update(gb.pixels()).digest('hex');
  }
  assert.equal(await lastScreen(89), SCREEN_THAT_SAYS_PASS);
  assert.notEqual(await lastScreen(0), SCREEN_THAT_SAYS_PASS);
});
