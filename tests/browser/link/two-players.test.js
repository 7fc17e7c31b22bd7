import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HEARD, HEARD_COUNT, SAID, talker } from '../../js/support/link-cartridges.js';
import * as app from '../app/support.js';
import { PHONE, useSite } from '../support/browser.js';
import { addSecondPlayer, playing } from './support.js';

const { button, until } = app;
const site = useSite({ args: app.AUTOPLAY });
const WIDE = { viewport: { width: 760, height: 500 }, reducedMotion: 'reduce' };

async function openTalker(page) {
  await page.goto(`${site.url}?rom=${site.put('talker.gb', talker())}`);
  await playing(page);
  return page;
}

const heard = (page, first, second) =>
  until(
    page,
    ([at, ...wanted]) =>
      [...document.querySelectorAll('dotclock-player')].every(
        ({ gameBoy }, side) => gameBoy?.peek(at) === wanted[side],
      ),
    [HEARD, first, second],
  );

async function holding(page, keys, then) {
  for (const key of keys) await page.keyboard.down(key);
  await then();
  for (const key of keys.toReversed()) await page.keyboard.up(key);
}

/** A talker that is stopped in an exchange would finish it later, with no cable, and hear FF. */
const fallenSilent = (page) =>
  page.evaluate(async (at) => {
    let [count, quietFrames] = [-1, 0];
    await new Promise((resolve) => {
      const remove = player.addFrameHook((gameBoy) => {
        quietFrames = gameBoy.peek(at) === count ? quietFrames + 1 : 0;
        count = gameBoy.peek(at);
        if (quietFrames === 10) resolve(remove());
      });
    });
  }, HEARD_COUNT);

async function savesBecome(page, expected) {
  await until(page, () =>
    [...document.querySelectorAll('dotclock-player')].every(
      ({ batterySave }) => batterySave.status === 'stored',
    ),
  );
  const saves = Object.values(await app.storedSaves(page));
  assert.deepEqual(saves.sort(), expected.sort());
}

test('two copies of a game talk, each with half of the keyboard and its own lasting save', async (t) => {
  const page = await openTalker(await site.newPage(t, WIDE));
  await addSecondPlayer(page);
  const [first, second] = [SAID.start | SAID.a, SAID.left];
  await holding(page, ['ArrowLeft', 'g', 't'], async () => {
    // Player 2 loads its byte after each exchange, so the first one carries no buttons.
    await heard(page, second, first);
  });
  await fallenSilent(page);
  await page.keyboard.press('p');
  await until(page, () => player.paused && document.getElementById('second-player').paused);
  await savesBecome(page, [second, first]);

  await button(await app.fromMenu(page, 'Two players'), 'Unplug player 2').click();
  await page.locator('#second-player').waitFor({ state: 'detached' });
  assert.deepEqual(await page.evaluate(() => player.settings.keys.a), ['KeyX']);

  await openTalker(page);
  assert.deepEqual(await page.evaluate(() => player.settings.keys.a), ['KeyX']);
  await addSecondPlayer(page);
  const dialog = await app.fromMenu(page, 'Two players');
  const save = await app.downloaded(page, () => button(dialog, 'Export save').click());
  assert.deepEqual([save.name, save.bytes[0]], ['talker (player 2).sav', first]);
  await app.pick(page, button(dialog, 'Import save'), { 'mine.sav': app.saveOf(77) });
  await app.notice(page, 'save of player 2').waitFor();
  await savesBecome(page, [second, 77]);
});

test('another game joins on another model, and the cable follows changes on either side', async (t) => {
  const page = await openTalker(await site.newPage(t, WIDE));
  const other = talker('OTHER');
  await addSecondPlayer(page, async (dialog) => {
    await button(dialog, 'Another game…').click();
    await app.pick(page, button(page, 'Choose a file'), { 'other.gb': other });
  });
  const dialog = await app.fromMenu(page, 'Two players');
  await dialog.getByRole('combobox', { name: 'Model' }).selectOption({ label: 'Super Game Boy' });
  await until(page, () => document.getElementById('second-player').gameBoy.model === 'sgb');
  await app.closeDialog(page);
  await holding(page, ['s', 'k', 'Enter'], () => heard(page, SAID.start | SAID.b, SAID.down));

  // Player 1 takes the game of player 2, who moves to a second save.
  await app.drop(page, { 'other.gb': other });
  await until(page, () => {
    const second = document.getElementById('second-player');
    if (player.status === 'ready') player.play();
    return second.game?.saveKey.endsWith('/player-2') && second.status === 'playing';
  });
  const inherited = SAID.down | SAID.start | SAID.a;
  await holding(page, ['w', 'l', 'Enter'], async () => {
    // Player 2's last write may make player 1 open the game again, and ask for Play.
    await until(
      page,
      ([at, bits]) => {
        if (player.status === 'ready') player.play();
        return (player.gameBoy?.peek(at) & bits) === bits;
      },
      [app.SAVED, inherited],
    );
    await heard(page, SAID.start | SAID.a, SAID.up);
  });
});

test('each player has a gamepad, or player 2 has the only one', async (t) => {
  const page = await site.newPage(t, WIDE);
  await page.addInitScript(() => {
    window.pads = [0, 1].map((index) => {
      const buttons = Array.from({ length: 17 }, () => ({ pressed: false, value: 0 }));
      return { id: 'Pad', index, connected: true, mapping: 'standard', axes: [0, 0], buttons };
    });
    navigator.getGamepads = () => pads;
    window.holdPads = (...held) => {
      for (const { buttons, index } of pads) {
        buttons.forEach((state, number) => {
          state.pressed = held[index].includes(number);
          state.value = Number(state.pressed);
        });
      }
    };
  });
  await openTalker(page);
  await addSecondPlayer(page);
  await page.evaluate(() => dispatchEvent(new Event('gamepadconnected')));
  await page.evaluate(() => holdPads([9, 1], [12]));
  await heard(page, SAID.up, SAID.start | SAID.a);

  await page.evaluate(() => holdPads([], []));
  const dialog = await app.fromMenu(page, 'Two players');
  await dialog.getByRole('combobox', { name: 'Controls' }).selectOption('Keys and pad');
  await app.closeDialog(page);
  await page.evaluate(() => holdPads([13], []));
  await holding(page, ['z', 'Enter'], () => heard(page, SAID.down, SAID.start | SAID.b));
});

test('on a phone, the touch controls change sides', async (t) => {
  const page = await openTalker(await site.newPage(t, { ...PHONE, deviceScaleFactor: 1 }));
  await addSecondPlayer(page);
  const start = (id) => page.locator(`#${id} [data-button=start]`);
  assert.equal(await start('second-player').isVisible(), false);
  await button(page, 'Play as 2').tap();
  await start('player').waitFor({ state: 'hidden' });
  await until(page, (at) => player.gameBoy.peek(at) === 0, HEARD_COUNT);

  const { x, y } = await start('second-player').boundingBox();
  const touch = await page.context().newCDPSession(page);
  const touchPoints = [{ x: x + 20, y: y + 20 }];
  await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
  await heard(page, SAID.start, 0);
});
