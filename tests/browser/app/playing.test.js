import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { decode } from 'fast-png';
import { assemble } from '../../js/support/cartridge.js';
import { needsRoms, romPath } from '../../js/support/test-roms.js';
import { useSite } from '../support/browser.js';
import { countEncodedBytes } from '../support/recorder.js';
import * as app from './support.js';

const { button, counterGame, fromMenu, notice, peek, peekBecomes, SAVED, UNSAVED, WINDOW } = app;
const site = useSite({ args: app.AUTOPLAY });
const start = async (t) => app.openLink(await site.newPage(t, WINDOW), site, counterGame());
const model = (page) => page.evaluate(() => player.gameBoy.model);

test('slots have thumbnails, and saving, loading and resetting can each be undone', async (t) => {
  const page = await start(t);
  await app.tapB(page);
  let panel = await fromMenu(page, 'States');
  assert.equal(await page.evaluate(() => player.paused), true);
  await panel.getByRole('radio', { name: 'Slot 2, empty' }).check();
  await button(panel, 'Save to 2').click();
  // Left there, it would pass for the next save's notice, and its Undo would come too early.
  await button(notice(page, 'Saved to slot 2'), 'Dismiss').click();
  await app.until(page, () => document.querySelector('.slots img')?.naturalWidth === 160);
  const [save, load] = await Promise.all(
    ['Save to 2', 'Load 2'].map((name) => button(panel, name).boundingBox()),
  );
  assert(load.x - save.x - save.width >= 40, 'save and load are apart');
  await app.closeDialog(page);

  await app.tapB(page);
  await page.keyboard.press('1');
  await button(notice(page, 'Saved to slot 2'), 'Undo').click();
  await notice(page, 'Slot 2 is as it was').waitFor();
  await app.progress(page);
  await page.keyboard.press('4');
  await notice(page, 'Loaded slot 2').waitFor();
  assert.deepEqual([await peek(page, UNSAVED), await peek(page, SAVED)], [1, 0]);

  await app.reload(page);
  panel = await fromMenu(page, 'States');
  await button(panel, 'Undo load').click();
  await peekBecomes(page, UNSAVED, 2);
  assert.equal(await peek(page, SAVED), 1);

  await fromMenu(page, 'Reset');
  await peekBecomes(page, UNSAVED, 0);
  await button(notice(page, 'was reset'), 'Undo').click();
  await peekBecomes(page, UNSAVED, 2);
});

test('Menu opens at once after a panel closes, and the game waits until it closes too', async (t) => {
  const page = await start(t);
  await fromMenu(page, 'Settings');
  await page.evaluate(() => {
    document.querySelector('dialog').close();
    document.getElementById('menu').click();
  });
  await button(page.getByRole('dialog'), 'Settings').waitFor();
  await app.until(page, () => document.querySelectorAll('dialog').length === 1);
  assert.equal(await page.evaluate(() => player.paused), true);
  await app.closeDialog(page);
  assert.equal(await page.evaluate(() => player.paused), false);
});

test('the model is kept with the game, and a BESS state brings its own', async (t) => {
  const page = await start(t);
  await app.progress(page);
  await app.tapB(page);
  await fromMenu(page, 'States');
  const { bytes } = await app.downloaded(page, () => button(page, 'Export this moment').click());
  assert.equal(bytes.subarray(-4).toString(), 'BESS');
  await app.closeDialog(page);

  const panel = await fromMenu(page, 'Model');
  await panel.getByRole('combobox', { name: 'Model' }).selectOption('agb');
  await button(panel, 'Play on this model').click();
  await panel.waitFor({ state: 'detached' });
  await app.reload(page);
  assert.deepEqual(
    [await model(page), await peek(page, SAVED), await peek(page, UNSAVED)],
    ['agb', 1, 0],
  );

  await fromMenu(page, 'States');
  await app.pick(page, button(page, 'Import'), { cut: bytes.subarray(0, 500) });
  await page.getByRole('alert').filter({ hasText: 'state' }).waitFor();
  assert.equal(await model(page), 'agb');
  // Without its signature it is another emulator's state, of which only the BESS blocks are read.
  await app.pick(page, button(page, 'Import'), { foreign: Buffer.from(bytes).fill(0, 0, 8) });
  await notice(page, 'The model is now Game Boy.').waitFor();
  assert.deepEqual([await model(page), await peek(page, UNSAVED)], ['dmg', 1]);
});

const FOREIGN = ['homebrew/totp-gb.gb', 'from-sameboy/totp-gb.sav', 'from-sameboy/totp-gb.s0'];

test("SameBoy's save and state load from the page", needsRoms(...FOREIGN), async (t) => {
  const page = await start(t);
  const [rom, save, state] = FOREIGN.map((name) => fs.readFileSync(romPath(name)));
  await app.drop(page, { state, save, rom });
  await notice(page, 'Loaded the state state').waitFor();
  const ram = await page.evaluate(() => [...player.exportSave({ ramOnly: true }).subarray(0, 256)]);
  assert.deepEqual(ram, [...save.subarray(0, 256)]);
});

test("the player's own boot ROM runs on its model", async (t) => {
  const page = await start(t);
  const program =
    'ld sp,$fffe \n write $ff40,$91 \n write $ff90,$b0 \n jp $fc \n org $fc \n ld a,1 \n ldh [$50],a';
  const bootRom = assemble(program, new Uint8Array(256));
  await fromMenu(page, 'Model');
  await app.pick(page, button(page, 'Choose the boot ROM for Game Boy Color'), { boot: bootRom });
  await page.getByRole('alert').filter({ hasText: 'boot ROM' }).waitFor();
  await app.pick(page, button(page, 'Choose the boot ROM for Game Boy'), { boot: bootRom });
  await button(page, 'Remove the boot ROM for Game Boy').waitFor();
  await app.drop(page, { 'next.gb': counterGame({ title: 'NEXT' }) });
  await app.gameIs(page, 'next');
  await peekBecomes(page, 0xff90, 0xb0);
  await app.running(page);
});

test('settings reach the picture, and last', async (t) => {
  const page = await start(t);
  const panel = await fromMenu(page, 'Settings');
  await panel.getByRole('radio', { name: 'amber' }).check();
  await panel.getByRole('combobox', { name: 'Size' }).selectOption('Whole pixels');
  for (const name of ['Colour correction', 'Frame blending'])
    await panel.getByRole('switch', { name }).check();
  await panel.getByRole('slider', { name: 'Volume' }).fill('30');
  await panel.getByRole('combobox', { name: 'Run-ahead' }).selectOption('1 frame');
  await app.reload(page);
  const settings = await page.evaluate(() => player.settings);
  const changed = {
    scaling: 'integer',
    colorCorrection: true,
    frameBlending: true,
    volume: 0.3,
    runAhead: 1,
  };
  assert.deepEqual(settings, { ...settings, ...changed });

  const shot = await app.downloaded(page, () => fromMenu(page, 'Screenshot'));
  assert.match(shot.name, /^counter .*\.png$/);
  assert.deepEqual([...decode(shot.bytes).data.subarray(0, 3)], [0xff, 0xe9, 0xb8]);
  for (const [item, speed] of [
    ['Slow motion', 0.5],
    ['Fast-forward', 4],
    ['Fast-forward', 1],
  ]) {
    await fromMenu(page, item);
    assert.equal(await page.evaluate(() => player.speed), speed);
  }
  await countEncodedBytes(page);
  await fromMenu(page, 'Record clip');
  await page.waitForFunction(() => encoded > 0);
  const clip = await app.downloaded(page, () => button(notice(page, 'Recording'), 'Stop').click());
  assert.match(clip.name, /\.(webm|mp4)$/);
});

test("keys and a gamepad's axis can be remapped, by keyboard alone", async (t) => {
  const page = await site.newPage(t, WINDOW);
  await page.addInitScript(() => {
    window.pads = [];
    navigator.getGamepads = () => window.pads;
  });
  await app.openLink(page, site, counterGame());
  const tabTo = async (control) => {
    await control.waitFor();
    while (!(await control.evaluate((element) => element.matches(':focus'))))
      await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
  };
  await tabTo(button(page, 'Menu'));
  await tabTo(button(page, 'Controls'));
  await tabTo(button(page, 'A: X'));
  await button(page, 'Press a key').waitFor();
  await page.keyboard.press('z');
  await notice(page, 'Z is no longer B').waitFor();
  assert(await button(page, 'A: Z').evaluate((element) => element.matches(':focus')));

  await page.evaluate(() => {
    pads.push({
      id: 'Odd Pad (1234)',
      index: 0,
      mapping: '',
      connected: true,
      buttons: [],
      axes: [0, 0, 0],
    });
    dispatchEvent(new Event('gamepadconnected'));
  });
  await tabTo(button(page, 'A: Button 1'));
  await button(page, 'Press or push').waitFor();
  await page.evaluate(async () => {
    let looks = 0;
    navigator.getGamepads = () => [{ ...pads[0], axes: [0, 0, ++looks < 6 ? -1 : 0] }];
  });
  await button(page, 'A: Axis 2-').waitFor();
  await app.closeDialog(page);
  await app.tapA(page, 'z');

  await app.reload(page);
  await app.tapA(page, 'z');
  const pads = await page.evaluate(() => player.settings.gamepads);
  assert.deepEqual(pads['Odd Pad (1234)'].a, ['a2-']);
});
