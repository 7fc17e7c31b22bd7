import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { describeRom } from 'dotclock';
import { useSite } from '../support/browser.js';
import {
  AUTOPLAY,
  button,
  closeDialog,
  counterGame,
  drop,
  fromMenu,
  notice,
  openLink,
  peek,
  peekBecomes,
  pick,
  reload,
  UNSAVED,
  until,
  WINDOW,
} from './support.js';

const site = useSite({ args: AUTOPLAY });
const SAMPLE = fs.readFileSync(new URL('../../js/fixtures/sample.cht', import.meta.url), 'utf8');
const STORED = JSON.parse(
  fs.readFileSync(new URL('../../js/fixtures/cheats-1.json', import.meta.url), 'utf8'),
);

const codesOn = (page) => page.evaluate(() => player.gameBoy.cheats.codes);

async function addCheat(panel, code, name = '') {
  await panel.getByLabel('Game Genie or GameShark code').fill(code);
  await panel.getByLabel('Name').fill(name);
  await button(panel, 'Add cheat').click();
}

/** Reads what is stored for the game, after writing `value` if there is one. */
const stored = (page, key, value) =>
  page.evaluate(
    async ([key, value]) => {
      const answer = (request) =>
        new Promise((resolve) => {
          request.onsuccess = () => resolve(request.result);
        });
      const db = await answer(indexedDB.open('dotclock'));
      const transaction = db.transaction('gameData', 'readwrite');
      const store = transaction.objectStore('gameData');
      if (value) store.put({ key, name: 'cheats', value });
      const row = store.get([key, 'cheats']);
      await new Promise((resolve) => transaction.addEventListener('complete', resolve));
      db.close();
      return row.result?.value;
    },
    [key, value],
  );

test('a typed cheat works, is switched, and is kept for its own game only', async (t) => {
  const page = await openLink(await site.newPage(t, WINDOW), site, counterGame());
  let panel = await fromMenu(page, 'Cheats');
  await addCheat(panel, '0163 00c0 + 12-34');
  assert.match(await panel.getByRole('alert').textContent(), /“12-34”.*6 or 9 digits/);
  assert.deepEqual(await codesOn(page), []);
  await addCheat(panel, '0163 00c0', '<b>99</b> lives');
  await panel.getByRole('switch', { name: '<b>99</b> lives 016300C0', checked: true }).waitFor();
  await closeDialog(page);
  await peekBecomes(page, UNSAVED, 0x63);
  // A read waits for the write before it, which leaving the page would abort.
  assert(await stored(page, (await describeRom(counterGame())).hash));

  await openLink(page, site, counterGame({ build: 1 }), 'other.gb');
  assert.deepEqual([await codesOn(page), await peek(page, UNSAVED)], [[], 0]);
  await openLink(page, site, counterGame());
  await notice(page, 'Playing with 1 cheat on.').waitFor();
  await page.evaluate(() => player.setModel('cgb-e'));
  assert.deepEqual(await codesOn(page), ['016300C0']);

  panel = await fromMenu(page, 'Cheats');
  await panel.getByRole('switch').uncheck();
  assert.deepEqual(await codesOn(page), []);
  await button(panel, /^Remove/).click();
  await panel.getByText('None yet').waitFor();
  await button(panel, 'Undo').click();
  await panel.getByRole('switch', { checked: false }).waitFor();
});

test('a .cht file is dropped or picked, and what it leaves out is explained', async (t) => {
  const rom = counterGame();
  const page = await openLink(await site.newPage(t, WINDOW), site, rom);
  const file = Buffer.from(`\ufeff${SAMPLE.replaceAll('\n', '\r\n')}`, 'utf16le');
  await drop(page, { 'any name.txt': file });
  const panel = page.getByRole('dialog');
  await panel.getByText('Added 3 cheats from any name.txt.').waitFor();
  await panel.getByText('Start on any level. “01??40CD”').waitFor();
  assert.deepEqual(await codesOn(page), ['00A-17B-C49', '3E1-50F']);
  await pick(page, button(panel, 'Import a .cht file'), { 'again.cht': SAMPLE });
  await panel.getByText('You already had 3.').waitFor();
  await pick(page, button(panel, 'Import a .cht file'), { 'game.gb': rom });
  await notice(page, 'game.gb: This is not a libretro .cht file').waitFor();
  assert.deepEqual(await stored(page, (await describeRom(rom)).hash), STORED);
});

test('the first stored format opens, and a later one is left alone', async (t) => {
  const rom = counterGame();
  const { hash } = await describeRom(rom);
  const page = await openLink(await site.newPage(t, WINDOW), site, rom);
  await stored(page, hash, STORED);
  await page.reload();
  await until(page, () => window.player?.gameBoy?.cheats.codes.length === 2);

  const later = { version: 2, groups: [] };
  await stored(page, hash, later);
  await reload(page);
  await drop(page, { 'more.cht': SAMPLE });
  await notice(page, 'written by a newer Dotclock').waitFor();
  assert.deepEqual(await stored(page, hash), later);
});
