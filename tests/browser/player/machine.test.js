// What the machine needs of the player: flash saves, the time of a press, and a word on a crash.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cartridge } from '../../js/support/cartridge.js';
import { COUNT, flashCartridge } from '../../js/support/flash-cartridge.js';
import { useSite } from '../support/browser.js';
import { openPlayer, start, until } from './host.js';

const site = useSite();

async function tap(page, key = 'x') {
  await page.keyboard.press(key);
  await page.evaluate(() => refresh(8));
}

test('a save in flash ROM outlasts a reset and a reload', async (t) => {
  const page = await openPlayer(site, t, { rom: flashCartridge() });
  const count = () =>
    page.evaluate((at) => {
      refresh(5);
      return peek(at);
    }, COUNT);
  for (let i = 0; i < 3; i++) await tap(page);
  await page.evaluate(() => player.reset());
  assert.equal(await count(), 2);
  await until(page, () => player.batterySave.status === 'stored');
  await page.reload();
  await start(page);
  assert.equal(await count(), 2);
});

test('key presses land all over the frame, and those of a script at its start', async (t) => {
  const LINE = 0xc000;
  const rom = cartridge(`
      write $ff00, $10
      write $ffff, $10
    wait:
      write $ff0f, 0
      halt
      ldh a,[$ff44]
      ld [${LINE}],a
      jr wait`);
  const page = await openPlayer(site, t, { rom });
  const lines = new Set();
  for (let i = 0; i < 12; i++) {
    await tap(page);
    lines.add(await page.evaluate((at) => peek(at), LINE));
  }
  assert.ok(lines.size > 3, `only lines ${[...lines]}`);
  const scripted = await page.evaluate((at) => {
    player.hold(['a']);
    refresh(4);
    return peek(at);
  }, LINE);
  assert.equal(scripted, 144);
});

test('a crash is shown with its place, until the game runs again', async (t) => {
  const rom = cartridge(`
      write $ff00, $10
    wait:
      ldh a,[$ff00]
      rrca
      jr c,wait
      jp $200
      org $200
      db $fc`);
  const page = await openPlayer(site, t, { rom });
  await page.evaluate(() => {
    window.events = [];
    for (const type of ['crash', 'recover'])
      player.addEventListener(type, ({ detail }) => events.push(detail?.address ?? type));
  });
  await tap(page);
  const message = page.getByText('The game crashed: illegal opcode $FC at $0200 in ROM bank 0.');
  await message.waitFor();
  await page.evaluate(() => {
    player.reset();
    refresh(3);
  });
  assert.equal(await message.count(), 0);
  assert.deepEqual(await page.evaluate(() => events), [0x200, 'recover']);
});
