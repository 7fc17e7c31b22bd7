// Each panel shows the machine, works by keyboard, and passes axe-core.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as app from '../app/support.js';
import { useSite } from '../support/browser.js';
import {
  assertAccessible,
  debugProgram,
  enter,
  LIVES,
  loseLife,
  marks,
  openPanel,
  pause,
  resume,
  says,
  textIn,
  WINDOW,
} from './support.js';

const { button, peek, until } = app;
const site = useSite({ args: app.AUTOPLAY });

const picker = (scope, name) => scope.getByRole('application', { name });

test('the panels show and change a stopped machine', async (t) => {
  const { page, lineOf } = await debugProgram(site, t, { ...WINDOW, colorScheme: 'dark' });
  await loseLife(page);
  await pause(page);
  const panel = (name, use) =>
    t.test(name, async () => {
      const element = await openPanel(page, name);
      await use(element);
      await assertAccessible(page, name, `#${await element.getAttribute('id')}`);
    });

  await panel('Pixel', async (pixel) => {
    await button(pixel, 'Pick a pixel').press('Enter');
    await page.keyboard.press('Shift+ArrowUp');
    await textIn(pixel, 'Pixel 80, 64 is from the background');
    await button(pixel, 'FF47').waitFor();
  });
  await panel('Tiles', async (tiles) => {
    await picker(tiles, 'Tiles').press('ArrowDown');
    await textIn(tiles, 'Tile $10');
    await button(tiles, '8100').waitFor();
  });
  await panel('Maps', async (maps) => {
    await picker(maps, 'Map').press('Shift+ArrowDown');
    for (let i = 0; i < 5; i++) await page.keyboard.press('ArrowRight');
    // The boot ROM's logo begins with tile 1 in column 4.
    await textIn(maps, 'tile $02');
    await button(maps, '9905').waitFor();
  });
  await panel('Objects', async (objects) => {
    await picker(objects, 'Objects').press('ArrowDown');
    await textIn(objects, 'Object 10');
    await button(objects, 'FE28').waitFor();
  });
  await panel('Palettes', async (palettes) => {
    await button(palettes, /^BGP, colour 1/).click();
    await textIn(palettes, 'shade 3');
  });
  await panel('Sound', async (sound) => {
    await sound.getByLabel('Mute Pulse 1').check();
    await button(page, 'Step into').click();
    await openPanel(page, 'Pixel');
    await openPanel(page, 'Sound');
    assert(await sound.getByLabel('Mute Pulse 1').isChecked());
    assert(!(await sound.getByLabel('Mute Pulse 2').isChecked()));
  });
  await panel('Frame', async (frame) => {
    assert.deepEqual(
      await frame.locator('canvas').evaluate((c) => [c.width, c.height]),
      [456, 154],
    );
    await frame
      .getByRole('row', { name: new RegExp(`^144 .*SCX = .*:${lineOf('$ff43')}$`) })
      .waitFor();
    await frame.getByLabel('Video').uncheck();
    await frame.getByText('SCX').waitFor({ state: 'detached' });
  });
  await panel('Profile', async (profile) => {
    await profile.getByRole('row', { name: /^Count 0\.1% 0\.1% [01]\.\d$/ }).waitFor();
    await textIn(profile.locator('.flames'), 'Buttons');
    const { bytes } = await app.downloaded(page, () =>
      button(profile, 'Save for speedscope').click(),
    );
    assert(JSON.parse(bytes).shared.frames.some(({ name }) => name === 'Count'));
  });
  await panel('Checks', async (checks) => {
    await textIn(checks, 'This RAM was read before anything wrote it');
    await button(checks, 'Go back to it').click();
    await marks(page, 'ld a,[$c100]');
    await page.getByRole('tab', { name: 'Checks 1' }).waitFor();
    await checks.getByLabel('Mute').check();
    await page.getByRole('tab', { name: 'Checks', exact: true }).waitFor();
    await page.getByRole('slider', { name: 'History' }).press('End');
    await app.peekBecomes(page, LIVES, 4);
  });
  await panel('Registers', async (registers) => {
    await enter(registers, 'DE', '12ab');
    await until(page, () => player.gameBoy.registers().e === 0xab);
    await enter(registers, 'SCY', '$21');
    await app.peekBecomes(page, 0xff42, 0x21);
    await textIn(registers.locator('.io-register', { hasText: 'LCDC' }), '9800');
  });
  await panel('Variables', async (variables) => {
    await enter(variables, 'Expression to show', '[wLives] * 10');
    assert.match(
      await variables.getByLabel('[wLives] * 10', { exact: true }).inputValue(),
      /^40\b/,
    );
  });
  await panel('Memory', async (memory) => {
    await memory.getByRole('gridcell', { selected: true }).press('ArrowRight');
    await textIn(memory, 'wLives (C001) = 4');
    await page.keyboard.type('2a');
    await app.peekBecomes(page, LIVES, 42);
    await enter(memory, 'Go to address', '0100');
    await memory.getByRole('gridcell', { selected: true }).press('1');
    await page.keyboard.press('1');
    await app.notice(page, 'no RAM').getByRole('button').click();
  });
  await panel('Search', async (search) => {
    await enter(search, 'Number', '42');
    await resume(page);
    await loseLife(page);
    await search.getByLabel('Comparison').selectOption('Changed by');
    await enter(search, 'Number', '-1');
    await textIn(search, /^1 candidate$/);
    await button(search, 'Make a cheat of C001').click();
    await app.notice(page, 'wLives stays 41').getByRole('button').click();
    await loseLife(page);
    await app.peekBecomes(page, LIVES, 41);
    await pause(page);
  });
  await panel('Disassembly', async (code) => {
    await enter(code, 'Go to code', 'Count');
    await button(code, /ld hl,wFrames$/)
      .first()
      .press('ArrowDown');
    await page.keyboard.press('F9');
    await resume(page);
    await says(page, `Breakpoint at lives.asm:${lineOf('inc [hl]')}`);
    await textIn(code.locator('.is-running'), '[hl]');
  });
  await panel('Breakpoints', async (breakpoints) => {
    await enter(breakpoints, 'Place', 'Nowhere');
    await textIn(breakpoints.locator('.error'), 'Nowhere');
  });
  await panel('Console', (messages) => textIn(messages, 'Ouch'));
  await panel('Symbols', async (symbols) => {
    await symbols.getByRole('searchbox').fill('lives');
    await symbols.getByRole('row', { name: 'wLives C001' }).waitFor();
  });
  await panel('Source', () => marks(page, 'inc [hl]'));
});

test('in a narrow window all the panels are in one row of tabs, below the game', async (t) => {
  const { page } = await debugProgram(site, t, {
    ...WINDOW,
    viewport: { width: 340, height: 640 },
  });
  await pause(page);
  await page.getByRole('tab', { name: 'Source' }).press('End');
  await page.getByRole('tabpanel', { name: 'Console' }).waitFor();
  // The game must not take the keys that are pressed in a panel.
  await page.keyboard.down('x');
  await button(page, 'Next frame').press('Enter');
  await button(page, 'Next frame').press('Enter');
  assert.equal(await peek(page, LIVES), 5);
  const picture = await page.getByRole('img', { name: 'Game screen' }).boundingBox();
  const panels = await page.getByRole('region', { name: 'Debugger' }).boundingBox();
  assert(picture.width >= 160 && picture.y + picture.height <= panels.y);
  for (const control of await page.locator('.run-bar button').all()) {
    const { x, width } = await control.boundingBox();
    assert(x >= 0 && x + width <= 340);
  }
  await assertAccessible(page, 'narrow');
});
