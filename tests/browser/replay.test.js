// dotclock serve --replay: a new build goes on from the moment that the last one was at.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cartridge } from '../js/support/cartridge.js';
import { workspace } from '../js/support/cli.js';
import { manualDisplay } from './player/host.js';
import { useSite } from './support/browser.js';

const site = useSite();

/**
 * Counts its starts in the save, and copies that to C001. Adds DIV to C002 and LY to C003 at the very
 * moment of each press of A, and counts the presses at C004. C000 is the build's number.
 */
const build = (number) =>
  cartridge(
    `write $0000, $0a
     ld hl,$a000
     inc [hl]
     ld a,[hl]
     ld [$c001],a
     write $c000, ${number}
     write $c002, 0
     write $c003, 0
     write $c004, 0
     write $ff00, $10
   up:
     ldh a,[$ff00]
     rrca
     jr c,up
     ld hl,$c002
     ldh a,[$ff04]
     add a,[hl]
     ld [hl+],a
     ldh a,[$ff44]
     add a,[hl]
     ld [hl+],a
     inc [hl]
   down:
     ldh a,[$ff00]
     rrca
     jr nc,down
     jr up`,
    { type: 0x1b, ramSize: 2 },
  );

test('it replays each press at its place in the frame, through a rewind and a reset, but not a state', async (t) => {
  const folder = workspace(t, { 'game.gb': build(1) });
  const { url } = await folder.serve('game.gb', '--port', '0', '--replay');
  const page = await site.newPage(t, { viewport: { width: 400, height: 400 } });
  await page.addInitScript(manualDisplay);
  await page.addInitScript('window.frameCount = () => 0');
  const until = (condition, argument) => page.waitForFunction(condition, argument, { polling: 20 });
  const memory = () =>
    page.evaluate(() => [1, 2, 3, 4].map((i) => player.gameBoy.peek(0xc000 + i)));
  // With sound, the speaker would ask for frames of its own.
  const run = (frames) =>
    page.evaluate((count) => {
      player.muted = true;
      player.play();
      refresh(count);
    }, frames);
  const opened = async (number) => {
    const operand = build(number).findIndex((byte, at) => at > 0x14f && byte !== build(9)[at]);
    await until(
      ([at, wanted]) => window.player?.game?.rom[at] === wanted && player.status !== 'loading',
      [operand, number],
    );
  };
  async function press(times) {
    for (let i = 0; i < times; i++) {
      await page.keyboard.press('x');
      await run(10);
    }
  }
  async function assertReturns(number) {
    const before = await memory();
    folder.write('game.gb', build(number));
    await opened(number);
    assert.equal(await page.evaluate(() => player.gameBoy.peek(0xc000)), number);
    assert.deepEqual(await memory(), before);
    assert.equal(await page.evaluate(() => player.exportSave()[0]), before[0]);
    return before[3];
  }

  await page.goto(url);
  await opened(1);
  await run(10);
  await press(4);
  assert.equal(await assertReturns(2), 4);

  await press(3);
  await page.evaluate(() => {
    player.hold(['rewind']);
    while (player.gameBoy.peek(0xc004) > 6) refresh();
    player.hold([]);
  });
  await run(30);
  await press(2);
  assert((await assertReturns(3)) >= 7);

  await page.evaluate(() => player.reset());
  await run(10);
  await press(2);
  assert.equal(await assertReturns(4), 2);

  await page.evaluate(() => player.loadState(player.saveState()));
  folder.write('game.gb', build(5));
  await page.getByText('Not replayed: the game went on from a state').waitFor();
});
