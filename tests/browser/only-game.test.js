// dotclock export --only-game, played in a browser.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { demoRom } from '../demo-status.js';
import { cartridge } from '../js/support/cartridge.js';
import { workspace } from '../js/support/cli.js';
import { serve, useSite } from './support/browser.js';

const site = useSite();
const SMALL = { viewport: { width: 640, height: 480 } };
const EXPORT = ['export', 'demo.gb', '--only-game', '--frames', '1'];

const untilGame = (page) => page.waitForFunction(() => window.player?.gameBoy);
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

async function menuOf(page) {
  await press(page, 'Menu');
  await page.locator('.tiles').first().waitFor();
  return page.locator('.tiles button').allTextContents();
}

test('it offers that game and its saves, and no link or dropped file opens another', async (t) => {
  const other = cartridge();
  const { dotclock, at } = workspace(t, { 'demo.gb': demoRom, 'site/other.gb': other });
  await dotclock(...EXPORT, '-o', 'site');
  const host = await serve(at('site'));
  t.after(host.close);
  const page = await site.newPage(t, SMALL);
  await page.goto(`${host.url}?rom=other.gb`);
  await untilGame(page);
  const keptOnPage = await page.evaluate(
    (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], 'other.gb'));
      const drop = new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true });
      return !player.dispatchEvent(drop);
    },
    [...other],
  );
  assert(keptOnPage);
  assert.deepEqual(await menuOf(page), ['Battery save', 'Reset', 'Settings', 'Controls', 'About']);
  assert.equal(await page.locator('#library, #open, #states').count(), 0);

  await press(page, 'Settings');
  await page.getByText('Run-ahead').waitFor();
  assert.equal(await page.getByRole('switch', { name: /Rewind/ }).count(), 0);
  await page.keyboard.press('Escape');
  await menuOf(page);
  await press(page, 'Controls');
  await page.getByRole('button', { name: /^Start:/ }).waitFor();
  assert.equal(await page.getByRole('button', { name: /^(Rewind|Save state):/ }).count(), 0);

  const now = await page.evaluate(() => [player.game.info.title, player.settings.rewind]);
  assert.deepEqual(now, ['DAWN DASH', false]);
  assert(!host.requested.includes('/other.gb'));
});

test('one file has what --keep names, the colours, a credit as text, a link and the licences', async (t) => {
  const { dotclock, at } = workspace(t, { 'demo.gb': demoRom });
  const credit = '<img src=x> "Zoë" & $& {friends}';
  const link = 'https://me.invalid/?a=1&b=2';
  const look = ['--credit', credit, '--link', link, '--colors', 'shell=1d2b53'];
  await dotclock(...EXPORT, '--keep', 'rewind,states,cheats', ...look);
  const page = await site.newPage(t, SMALL);
  await page.goto(pathToFileURL(at('demo.html')).href);
  await untilGame(page);
  const shell = page.locator('.shell');
  const colours = await shell.evaluate((element) => {
    const { backgroundColor, color } = getComputedStyle(element);
    return [backgroundColor, color];
  });
  assert.deepEqual(colours, ['rgb(29, 43, 83)', 'rgb(255, 255, 255)']);
  assert(await page.evaluate(() => player.settings.rewind));
  assert.deepEqual((await menuOf(page)).slice(0, 3), ['States', 'Battery save', 'Cheats']);

  await press(page, 'About');
  await page.getByText(credit, { exact: true }).waitFor();
  assert.equal(await page.getByRole('link').getAttribute('href'), link);
  assert.equal(await page.locator('img').count(), 0);
  await press(page, 'Licences');
  await page.getByRole('dialog', { name: 'Licences' }).getByText('== Emscripten ==').waitFor();
});
