// Arranging the on-screen controls.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import axe from 'axe-core';
import * as app from '../app/support.js';
import { control, heldButtons, openPlayer, touchScreen, until } from '../player/host.js';
import { BUTTON } from '../player/probe.js';
import { useSite } from '../support/browser.js';

const { button } = app;
const site = useSite({ args: app.AUTOPLAY });
const UPRIGHT = { width: 320, height: 568 };
const SIDEWAYS = { width: 568, height: 320 };
const device = { viewport: UPRIGHT, hasTouch: true, isMobile: true, reducedMotion: 'reduce' };
const VERSION_1 = JSON.parse(
  readFileSync(new URL('../../js/fixtures/layout-1.json', import.meta.url)),
);

const near = (actual, expected) =>
  assert(Math.abs(actual - expected) < 1.5, `${actual}, not ${expected}`);
const opacityOf = (page, name) =>
  page.locator(`.side [data-button=${name}]`).evaluate((key) => getComputedStyle(key).opacity);

async function turn(page, viewport) {
  await page.setViewportSize(viewport);
  await page
    .locator(viewport === SIDEWAYS ? '.shell.landscape' : '.shell:not(.landscape)')
    .waitFor();
}

test('a layout in an embed', async (t) => {
  const page = await openPlayer(site, t, { device });
  const touch = await touchScreen(page);
  const usual = { a: await control(page, 'a'), dpad: await control(page, 'dpad') };
  const pressing = async (point) => {
    await touch(point);
    const held = await heldButtons(page);
    await touch();
    assert.equal(await heldButtons(page), 0);
    return held;
  };
  await page.evaluate((layout) => player.configure({ layout }), VERSION_1);
  await page.locator('.extra').first().waitFor();

  await t.test('a moved button works where it now is, also over the picture', async () => {
    const a = await control(page, 'a');
    near(a.x, 160);
    near(a.y, 142);
    near(a.width, usual.a.width * 1.5);
    assert.equal(await opacityOf(page, 'a'), '0.5');
    assert.equal(await pressing(a), BUTTON.a);
    assert.equal(await pressing({ x: a.x + a.width * 0.6, y: a.y }), BUTTON.a);
    assert.equal(await pressing({ x: a.x, y: a.y + a.width * 1.1 }), 0);
    const dpad = await control(page, 'dpad');
    near(dpad.x, 320 - usual.dpad.x);
    assert.equal(await pressing({ x: dpad.x + 40, y: dpad.y }), BUTTON.right);
  });

  await t.test('the extra buttons', async () => {
    assert.equal(await pressing(await control(page, '"a+b+start+select"')), 15);
    await touch(await control(page, 'turbo-a'));
    const presses = await page.evaluate(() => {
      const before = peek('pressesOfA');
      refresh(31);
      return peek('pressesOfA') - before;
    });
    await touch();
    assert(presses >= 5, `${presses}`);
    await page.evaluate(() => {
      window.actions = [];
      player.addEventListener('action', ({ detail }) => actions.push(detail.name));
    });
    for (const name of ['save-state', 'load-state']) await pressing(await control(page, name));
    assert.deepEqual(await page.evaluate(() => actions), ['save-state', 'load-state']);
  });

  await t.test('sideways has its own places, and nothing leaves the screen', async () => {
    await turn(page, SIDEWAYS);
    await until(page, () => part('[data-button=dpad]').style.translate);
    const dpad = await control(page, 'dpad');
    near(dpad.x + dpad.width / 2, 568);
    near(dpad.y + dpad.height / 2, 320);
    assert.equal(await opacityOf(page, 'a'), '1');
    await turn(page, UPRIGHT);
  });

  await t.test('a bad layout is refused with the cause', async () => {
    const layout = { version: 1, portrait: { opacity: 7 } };
    assert.deepEqual(await page.evaluate((layout) => player.configure({ layout }), layout), [
      'layout',
    ]);
    await page.getByText('layout.portrait.opacity must be 0.1 to 1').waitFor();
    assert.deepEqual(await page.evaluate(() => player.settings.layout), VERSION_1);
  });

  await t.test(
    'in 320 by 288 the picture keeps its size, and no button covers another',
    async () => {
      const layout = { version: 1, extras: VERSION_1.extras };
      await page.evaluate((layout) => player.configure({ layout }), layout);
      await page.setViewportSize({ width: 320, height: 288 });
      await until(page, () => part('.compact canvas')?.offsetHeight === 144);
      const faults = await page.evaluate(() => {
        const all = [...player.shadowRoot.querySelectorAll('.side [data-button], canvas')];
        const boxes = all.map((element) => element.getBoundingClientRect());
        const overlap = (a, b) =>
          a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        const isBad = (box) =>
          Math.min(box.width, box.height) < 44 ||
          box.left < 0 ||
          box.right > 320 ||
          box.bottom > 288 ||
          boxes.some((other) => other !== box && overlap(box, other));
        return all.filter((_, i) => isBad(boxes[i])).map(({ outerHTML }) => outerHTML);
      });
      assert.deepEqual(faults, []);
      assert.equal(await pressing(await control(page, 'start')), BUTTON.start);
      await page.setViewportSize(UPRIGHT);
      await page.locator('.shell:not(.compact)').waitFor();
    },
  );

  await t.test('null brings the usual layout back', async () => {
    await page.evaluate(() => player.configure({ layout: null }));
    await page.locator('.shell:not(.arranged)').waitFor();
    assert.deepEqual(await control(page, 'a'), usual.a);
    assert.equal(await page.locator('.extra').count(), 0);
  });
});

test("the page's editor", async (t) => {
  const page = await site.newPage(t, device);
  await page.addInitScript(() => {
    const fromRelease = '{"version":1,"values":{"palette":"amber","turbo":false}}';
    localStorage['dotclock.settings'] ??= fromRelease;
  });
  await app.openLink(page, site, app.counterGame());
  const touch = await touchScreen(page);
  const stored = () => page.evaluate(() => JSON.parse(localStorage['dotclock.settings']).values);
  const edit = async () => {
    await button(await app.fromMenu(page, 'Controls'), 'Arrange the buttons').click();
    await button(page, 'Move B').waitFor();
  };
  const usual = await control(page, 'b');

  await t.test('drags, sizes and fades a button, which plays after a reload', async () => {
    assert(!site.requested.some((name) => name.includes('editor')));
    await edit();
    await touch(usual);
    await touch({ x: 100, y: 400 });
    await touch({ x: 60, y: 300 });
    await touch();
    await page.getByLabel('Size of B').fill('150');
    await page.getByLabel('Opacity').fill('40');
    await button(page, 'Save, load').click();
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => axe.run('dialog'));
    assert.deepEqual(
      violations.map(({ id }) => id),
      [],
    );
    await button(page, 'Done').click();
    await app.reload(page);
    await page.locator('.arranged').waitFor();
    const b = await control(page, 'b');
    near(b.x, 60);
    near(b.y, 300);
    near(b.width, usual.width * 1.5);
    assert.equal(await opacityOf(page, 'b'), '0.4');
    assert.equal((await stored()).palette, 'amber');
  });

  await t.test('quick save and load', async () => {
    const tap = async (name) => {
      await touch(await control(page, name));
      await touch();
    };
    await tap('save-state');
    await app.notice(page, /saved/i).waitFor();
    await tap('b');
    await app.peekBecomes(page, app.UNSAVED, 1);
    await tap('load-state');
    await app.peekBecomes(page, app.UNSAVED, 0);
  });

  await t.test('left-handed mirrors it, and a reset can be undone', async () => {
    await edit();
    await button(page, 'Left-handed').click();
    near((await control(page, 'b')).x, 260);
    assert((await control(page, 'dpad')).x > 160);
    const { layout } = await stored();
    await button(page, 'Reset').click();
    assert.deepEqual(await control(page, 'b'), usual);
    assert.equal((await stored()).layout, null);
    await button(app.notice(page, 'usual layout'), 'Undo').click();
    assert.deepEqual((await stored()).layout, layout);
  });

  await t.test('a stored layout of a later version is named, and left as it is', async () => {
    const layout = { version: 2 };
    await page.evaluate((layout) => {
      localStorage['dotclock.settings'] = JSON.stringify({ version: 1, values: { layout } });
    }, layout);
    await page.reload();
    await app.notice(page, 'layout.version must be 1').waitFor();
    await page.evaluate(() => player.configure({ volume: 0.5 }));
    assert.deepEqual(await stored(), { layout, volume: 0.5 });
  });
});
