// The page from a simulated gamepad, with no key or pointer.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as app from '../app/support.js';
import { useSite } from '../support/browser.js';

const { button, until } = app;
const site = useSite({ args: app.AUTOPLAY });
const PAD = {
  b: 0,
  a: 1,
  x: 2,
  l: 4,
  r: 5,
  select: 8,
  start: 9,
  up: 12,
  down: 13,
  left: 14,
  right: 15,
};

/** Runs in the page. `hold(list)` resolves once all that poll the gamepad have seen the list. */
function simulatePad() {
  let down = [];
  let connected = false;
  navigator.getGamepads = () => {
    const buttons = Array.from({ length: 17 }, (_, i) => ({ pressed: down.includes(i) }));
    return connected ? [{ id: 'Pad', index: 0, mapping: 'standard', buttons, axes: [0, 0] }] : [];
  };
  window.plugIn = () => {
    connected = true;
    dispatchEvent(new Event('gamepadconnected'));
  };
  // Timers fire in order, so one that is longer than a poll's interval comes after a poll.
  const after = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  window.hold = async (list, slowly) => {
    down = list;
    await after(slowly ? 51 : 17);
    if (slowly) await new Promise(requestAnimationFrame);
  };
  // No direction repeats, however slow the machine.
  const now = performance.now.bind(performance);
  let frozen = 0;
  performance.now = () => {
    frozen = down.some((index) => index >= 12) && !window.repeating ? frozen || now() : 0;
    return frozen || now();
  };
}

test('from a gamepad alone', async (t) => {
  const page = await site.newPage(t, app.WINDOW);
  await page.addInitScript(simulatePad);
  const press = (...names) =>
    page.evaluate(
      async (list) => {
        const slowly = list[0] < 12;
        await hold(list, slowly);
        await hold([], slowly);
      },
      names.map((name) => PAD[name]),
    );
  /** Steps in one direction until `control` has the focus. */
  async function goTo(control, direction = 'right') {
    const target = await control.elementHandle();
    const reached = await target.evaluate(async (element, index) => {
      for (let steps = 0; steps < 80 && !element.matches(':focus'); steps++) {
        await hold([index]);
        await hold([]);
      }
      return element.matches(':focus');
    }, PAD[direction]);
    assert(reached, `${control} was not reached`);
  }
  const choose = async (control, direction) => {
    await goTo(control, direction);
    await press('a');
  };
  const dialogs = (count) =>
    until(page, (n) => document.querySelectorAll('dialog').length === n, count);
  const top = () => page.getByRole('dialog').last();
  const panel = async (name) => {
    await press('l', 'r');
    await choose(button(top(), name));
    await page.getByRole('dialog', { name }).waitFor();
    await dialogs(1);
  };
  const back = async (left = 0) => {
    await press('b');
    await dialogs(left);
  };
  const setting = (name) => page.evaluate((name) => player.settings[name], name);

  await app.openLink(page, site, app.counterGame());
  await page.goto(site.url);
  await button(page, 'Continue').waitFor();
  assert(!site.requested.some((name) => name.includes('menus')));
  await page.evaluate(() => plugIn());
  await app.notice(page, 'Gamepad found').waitFor();

  await t.test('the welcome screen, the library and its search', async () => {
    await choose(button(page, 'Library'));
    await choose(page.getByRole('searchbox'));
    await choose(button(top(), 'Q'));
    await page.getByText('No game has that name.').waitFor();
    await choose(button(top(), 'Delete'), 'left');
    await back(1);
    await goTo(top().locator('.game'), 'down');
    await press('a');
    await until(page, () => player.status === 'playing');
    await dialogs(0);
  });

  await t.test('Resume, whose press does not reach the game', async () => {
    await page.evaluate(() => player.pause());
    await press();
    await page.evaluate(() => hold([1], true));
    await until(page, () => player.status === 'playing');
    await app.running(page);
    await press();
    assert.equal(await app.peek(page, app.SAVED), 0);
    await press('a');
    await app.peekBecomes(page, app.SAVED, 1);
  });

  await t.test('swatches, colours, lists, sliders and switches', async () => {
    await panel('Settings');
    await choose(page.getByRole('radio', { name: 'custom' }));
    await choose(page.getByLabel('Shade 1'));
    await dialogs(2);
    await press('left');
    assert.match(await setting('palette'), /^d3f0d0,/);
    await back(1);
    await choose(page.getByLabel('Size'), 'down');
    await choose(button(top(), 'Whole pixels'), 'down');
    assert.equal(await setting('scaling'), 'integer');
    await goTo(page.getByLabel('Volume'), 'down');
    await press('left');
    assert.equal(await setting('volume'), 0.95);
    await page.evaluate(() => Object.assign(window, { repeating: true }).hold([14]));
    await until(page, () => player.settings.volume < 0.85);
    await page.evaluate(() => Object.assign(window, { repeating: false }).hold([]));
    await choose(page.getByLabel('Fast-forward stays on'), 'down');
    await back();
    await app.running(page);
    assert.equal(await app.peek(page, app.UNSAVED), 0);
  });

  await t.test('fast-forward as a toggle', async () => {
    const lit = () => page.locator('[data-button=fast-forward].down').count();
    await press('r');
    assert.equal(await page.evaluate(() => player.speed), 4);
    assert(await lit());
    await press('r');
    assert.deepEqual([await page.evaluate(() => player.speed), await lit()], [1, 0]);
  });

  await t.test("binding a combination, and a notice's button", async () => {
    await panel('Controls');
    await choose(button(page, /^Load state:/), 'down');
    await page.evaluate(() => hold([8]));
    await press('select', 'x');
    await button(page, 'Load state: Button 8 + Button 2').waitFor();
    await choose(button(page, 'Arrange the buttons'), 'down');
    await page.getByRole('dialog', { name: 'Arrange the buttons' }).waitFor();
    await choose(button(page, 'Move B'), 'left');
    await press('up');
    const moved = await setting('layout');
    assert.deepEqual(Object.keys(moved.portrait.buttons), ['b']);
    await press('a');
    await choose(page.locator('summary'), 'left');
    await goTo(page.getByLabel('Opacity'), 'down');
    await press('down');
    await choose(button(page, 'Reset'));
    assert.equal(await setting('layout'), null);
    // As if hovered over, so that it waits for a slow machine.
    await app
      .notice(page, 'usual layout')
      .evaluate((notice) => Object.assign(notice, { matches: () => true }));
    await choose(button(page, 'Undo'));
    assert.deepEqual(await setting('layout'), moved);
    await back();
    await page.evaluate(() =>
      player.addEventListener('action', ({ detail }) =>
        Object.assign(window, { acted: detail.name }),
      ),
    );
    await press('select', 'x');
    await until(page, () => window.acted === 'load-state');
  });

  await t.test('a panel of text scrolls', async () => {
    await page.setViewportSize({ width: 480, height: 260 });
    await panel('Help');
    await press('down');
    assert(await page.evaluate(() => document.querySelector('.dialog-body').scrollTop));
    await back();
  });

  await t.test('a combination of keys is bound as well', async () => {
    await app.fromMenu(page, 'Controls');
    await page.getByLabel('Device').selectOption('Keyboard');
    await button(page, 'Mute: M').click();
    await page.keyboard.press('Control+k');
    await button(page, 'Mute: Left Control + K').waitFor();
    await app.closeDialog(page);
    await page.keyboard.press('Control+k');
    assert.equal(await setting('muted'), true);
  });
});
