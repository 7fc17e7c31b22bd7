import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decode } from 'fast-png';
import { cartridge } from '../../js/support/cartridge.js';
import { printedGrey, printing } from '../../js/support/link-cartridges.js';
import * as app from '../app/support.js';
import { useSite } from '../support/browser.js';
import { addSecondPlayer, playing } from './support.js';

const { button, notice } = app;
const site = useSite({ args: app.AUTOPLAY });

async function open(t, rom) {
  const page = await site.newPage(t, app.WINDOW);
  await page.goto(`${site.url}?rom=${site.put('album.gb', rom)}`);
  await playing(page);
  return page;
}

async function print(page) {
  await page.evaluate(() => Object.assign(player, { speed: 8 }));
  await page.keyboard.down('x');
  await notice(page, 'has a print').waitFor();
  await page.keyboard.up('x');
}

function assertPrint(png, scale, rowsAbove, rows) {
  const { width, height, channels, data } = decode(png);
  assert.deepEqual([width, height], [160 * scale, rows * scale]);
  for (let at = 0; at < width * height; at++) {
    const y = Math.floor(at / width / scale) - rowsAbove;
    const grey = y >= 0 && y < 16 ? printedGrey(Math.floor((at % width) / scale), y) : 255;
    if (data[at * channels] !== grey) assert.fail(`pixel ${at} is ${data[at * channels]}`);
  }
}

test('a print is saved as a PNG, and the printer stays in for the next game', async (t) => {
  const page = await open(t, printing(0x12));
  await (await app.fromMenu(page, 'Printer')).getByRole('switch').check();
  await app.closeDialog(page);
  await print(page);
  const first = await app.downloaded(page, () => button(page, 'Save PNG').click());
  assert.match(first.name, /^album print .+\.png$/);
  assertPrint(first.bytes, 4, 16, 64);

  // This one leaves no margin, so the page has to tear it off.
  await app.drop(page, { 'banner.gb': printing(0) });
  await app.gameIs(page, 'banner');
  await playing(page);
  await print(page);
  await button(page, 'Show').click();
  await page.getByRole('combobox', { name: 'PNG size' }).selectOption('160 pixels wide');
  const second = await app.downloaded(page, () => button(page, 'Save PNG of Print 2').click());
  assertPrint(second.bytes, 1, 0, 16);
  assert.equal(await page.getByRole('img', { name: /^Print/ }).count(), 2);
});

test('a Pocket Camera has the printer at once, until a cable takes the port', async (t) => {
  const page = await open(t, printing(0x01, { type: 0xfc, ramSize: 4 }));
  assert(await (await app.fromMenu(page, 'Printer')).getByRole('switch').isChecked());
  await app.closeDialog(page);
  await print(page);
  await button(page, 'Dismiss').click();
  await addSecondPlayer(page);
  await (await app.fromMenu(page, 'Printer')).getByText('holds the cable').waitFor();
});

test('with run-ahead on, the picture goes on while the printer is plugged in', async (t) => {
  // The screen is black once A has been pressed.
  const rom = cartridge(`
      write $ff47, 0
      write $ff00, $10
    wait:
      ldh a,[$ff00]
      rrca
      jr c,wait
      write $ff47, $ff
    idle:
      jr idle`);
  const page = await open(t, rom);
  await page.evaluate(() => player.configure({ runAhead: 1 }));
  await (await app.fromMenu(page, 'Printer')).getByRole('switch').check();
  await app.closeDialog(page);
  await page.keyboard.press('x');
  await app.until(page, () => player.gameBoy.pixels()[0] === 0);
});
