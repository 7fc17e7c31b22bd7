// The Color's palettes, borders, smoothing and ghosting.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { SGB_COLORS, sgbCartridge } from '../../js/support/sgb-cartridge.js';
import { needsRoms, romPath } from '../../js/support/test-roms.js';
import { openPlayer, until } from '../player/host.js';
import { probe } from '../player/probe.js';
import { useSite } from '../support/browser.js';

const site = useSite();
const device = { viewport: { width: 480, height: 420 } };

const load = (page, rom, options) =>
  page.evaluate(
    async ([address, options]) => {
      await player.load(address, options);
      player.play();
      refresh(5);
    },
    [site.put('next.gb', rom), options],
  );

const configure = (page, changes) => page.evaluate((all) => player.configure(all), changes);

/** Runs in the page. */
function countColors() {
  const canvas = part('canvas');
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  return new Set(new Int32Array(data.buffer)).size;
}

test('the picture', async (t) => {
  const page = await openPlayer(site, t, { device });
  const corner = () => page.evaluate(() => shown());
  const fetched = () => site.requested.filter((name) => /effects|borrowed|pad-layout/.test(name));
  await configure(page, { palette: 'grey' });

  await t.test('nothing is fetched for what is switched off', () => {
    assert.deepEqual(fetched(), []);
  });

  await t.test(
    'smoothing adds the tones between two colours, until it is switched off',
    async () => {
      assert.equal(await page.evaluate(countColors), 2);
      await configure(page, { smoothing: true });
      await until(page, `(${countColors})() > 2`);
      assert.equal(fetched().length, 1);
      await configure(page, { smoothing: false });
      assert.equal(await page.evaluate(countColors), 2);
    },
  );

  await t.test('in the LCD look a change fades in, and ends on its own colour', async () => {
    const blackOut = () => {
      const reds = (controls) => {
        player.hold(controls);
        return Array.from({ length: 20 }, () => [refresh(), shown(0.3 / 160, 0.3 / 144)[0]][1]);
      };
      const seen = [...new Set(reds(['a']))];
      reds([]);
      return seen;
    };
    await configure(page, { lcd: true });
    await until(page, `(${blackOut})().length > 2`);
    const fading = await page.evaluate(blackOut);
    assert.deepEqual([fading[0], fading.at(-1)], [255, 0]);
    assert.deepEqual(
      fading,
      fading.toSorted((a, b) => b - a),
    );
    await configure(page, { ghosting: false });
    assert.deepEqual(await page.evaluate(blackOut), [255, 0]);
    await configure(page, { lcd: false });
  });

  await t.test(
    "a Color's palette shows at once in a paused game, and in the next game",
    async () => {
      await load(page, probe(), { model: 'cgb' });
      await page.evaluate(() => player.pause());
      const frames = await page.evaluate(() => frameCount());
      await configure(page, { colorPalette: 'pastel' });
      assert.deepEqual(await corner(), [255, 255, 165]);
      assert.equal(await page.evaluate(() => frameCount()), frames);
      await load(page, probe({ title: 'NEXT' }), { model: 'agb' });
      assert.deepEqual(await corner(), [255, 255, 165]);
      assert.deepEqual(await configure(page, { colorPalette: 'mauve' }), ['colorPalette']);
    },
  );

  await t.test('a Super Game Boy game that sends no colours follows the palette', async () => {
    await configure(page, { palette: 'amber' });
    await load(page, probe({ sgb: true }));
    assert.equal(await page.evaluate(() => player.gameBoy.model), 'sgb');
    assert.deepEqual(await corner(), [0xff, 0xe9, 0xb8]);
  });

  await t.test(
    'a game on a Color shows its border if asked, and the next game does not',
    async () => {
      const bordered = () => part('canvas').width / part('canvas').height === 256 / 224;
      await load(page, sgbCartridge(), { model: 'cgb' });
      assert.equal(await page.evaluate(bordered), false);
      await configure(page, { colorBorder: true });
      await until(page, bordered);
      assert.deepEqual(await page.evaluate(() => shown(45 / 256, 0.5)), SGB_COLORS.border);
      await load(page, probe({ color: true }));
      assert.equal(await page.evaluate(bordered), false);
    },
  );

  const PLAIN = 'homebrew/gb-corp.gb';
  await t.test(
    'a real game without colours takes all four shades of the palette',
    needsRoms(PLAIN),
    async () => {
      await load(page, readFileSync(romPath(PLAIN)), { model: 'sgb' });
      const reds = await page.evaluate(() => {
        player.gameBoy.runFrames(400);
        refresh(3);
        return [...new Set(player.picture().data.filter((_, i) => i % 4 === 0))];
      });
      assert.deepEqual(
        reds.sort((a, b) => b - a),
        [0xff, 0xe8, 0x9a, 0x2c],
      );
    },
  );

  const REAL = 'homebrew/tobutobugirldeluxe.gb';
  await t.test(
    'a real Color game gets the border that it has on a Super Game Boy',
    needsRoms(REAL),
    async () => {
      const border = () => [0.1, 0.3, 0.5, 0.7, 0.9].map((y) => shown(0.05, y));
      await load(page, readFileSync(romPath(REAL)));
      await until(page, () => part('.shell').classList.contains('bordered'));
      assert.equal(await page.evaluate(() => player.gameBoy.model), 'cgb-e');
      const onColor = await page.evaluate(border);
      await page.evaluate(async () => {
        await player.setModel('sgb');
        player.gameBoy.runFrames(300);
        refresh(3);
      });
      assert.deepEqual(onColor, await page.evaluate(border));
    },
  );
});
