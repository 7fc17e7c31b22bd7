import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { chromium } from 'playwright-core';
import { launchOptions, useSite } from '../support/browser.js';
import * as app from './support.js';

const { button, counterGame, notice, peek, SAVED, UNSAVED, WINDOW } = app;
const site = useSite({ args: [...app.AUTOPLAY, '--host-resolver-rules=MAP phone.test 127.0.0.1'] });
const start = async (t, rom = counterGame()) =>
  app.openLink(await site.newPage(t, WINDOW), site, rom);
const stored = async (page) => Object.values(await app.storedSaves(page));

test('progress is stored through IDBFS, and a reload resumes where it was left', async (t) => {
  const page = await start(t);
  await Promise.all([notice(page, 'may clear its storage').waitFor(), app.progress(page)]);
  assert.deepEqual(await stored(page), [1]);
  await app.tapB(page);
  await app.reload(page);
  assert.deepEqual([await peek(page, SAVED), await peek(page, UNSAVED)], [1, 1]);
  await button(notice(page, 'Resumed'), 'Restart').click();
  await app.peekBecomes(page, UNSAVED, 0);
  assert.equal(await peek(page, SAVED), 1);
});

test('a game that writes all the time is stored, and so is its last moment before the tab closes', async (t) => {
  const rom = counterGame({ restless: true });
  const page = await start(t, rom);
  await app.tapA(page);
  while ((await stored(page))[0] !== 1);
  // From here on IndexedDB never answers, as in a page that is closing.
  await page.evaluate(() => {
    indexedDB.open = () => ({});
  });
  await app.tapA(page);
  await app.tapB(page);
  await page.goto('about:blank');
  await app.openLink(page, site, rom);
  assert.deepEqual([await peek(page, SAVED), await peek(page, UNSAVED)], [2, 1]);
});

test('a browser that is killed in play loses no save, and resumes nothing older', async (t) => {
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'dotclock-profile-'));
  const launch = () =>
    chromium.launchPersistentContext(profile, {
      ...launchOptions(app.AUTOPLAY),
      ...WINDOW,
      serviceWorkers: 'block',
    });
  let context = await launch();
  t.after(async () => {
    await context.close();
    fs.rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  });
  let page = await app.openLink(context.pages()[0], site, counterGame());
  await app.tapB(page);
  await app.reload(page);
  await notice(page, 'Resumed').waitFor();
  // The place in the game is not stored again, so the one in the store grows older than the save.
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...rest) {
      return this.name === 'states' ? undefined : put.apply(this, rest);
    };
  });
  await app.progress(page);

  const session = await context.browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const closed = context.waitForEvent('close');
  const browserFirst = processInfo.sort((a, b) => (b.type === 'browser') - (a.type === 'browser'));
  for (const { id } of browserFirst) {
    try {
      process.kill(id, 'SIGKILL');
    } catch {} // It has followed its parent already.
  }
  await closed;

  context = await launch();
  page = await app.openLink(context.pages()[0], site, counterGame());
  assert.deepEqual([await peek(page, SAVED), await peek(page, UNSAVED)], [1, 0]);
  await button(notice(page, 'Started from your battery save'), 'Go back there').click();
  await app.peekBecomes(page, UNSAVED, 1);
  assert.equal(await peek(page, SAVED), 1);
});

test('of two tabs on one game, the one that falls behind stops and asks', async (t) => {
  const first = await start(t);
  await app.saveShows(first, 'Saved');
  const second = await app.openLink(await first.context().newPage(), site, counterGame());
  await app.progress(second);
  await app.saveShows(first, 'Not saved');
  assert.equal(await first.evaluate(() => player.paused), true);
  await button(notice(first, 'another tab'), "The other tab's").click();
  await app.peekBecomes(first, SAVED, 1);
  await app.running(first);
  await app.progress(first);

  await button(notice(second, 'another tab'), "This tab's").click();
  await app.saveShows(second, 'Saved');
  assert.deepEqual(await stored(second), [1]);
  await button(second, 'Battery save: Saved').click();
  await button(
    second.getByRole('listitem').filter({ hasText: 'Before it was replaced' }),
    /^Restore/,
  ).click();
  await notice(second, 'Loaded the save of').waitFor();
  assert.deepEqual(await stored(second), [2]);
});

test('two tabs on different games, with one title and one file name, keep both saves', async (t) => {
  const first = await start(t);
  const second = await app.openLink(
    await first.context().newPage(),
    site,
    counterGame({ build: 1 }),
  );
  await app.progress(first);
  await app.progress(second);
  await app.progress(first);
  assert.deepEqual((await stored(first)).sort(), [1, 2]);
});

test('a full store is announced, the save can be taken away, and is stored once there is room', async (t) => {
  const page = await site.newPage(t, WINDOW);
  const session = await page.context().newCDPSession(page);
  const origin = new URL(site.url).origin;
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
  await app.openLink(page, site, counterGame());
  await app.tapA(page);
  await app.saveShows(page, 'Not saved');
  const alarm = notice(page, /not being saved.*full/);
  const file = await app.downloaded(page, () => button(alarm, 'Download the save').click());
  assert.deepEqual([file.name, file.bytes.length, file.bytes[0]], ['counter.sav', app.RAM_SIZE, 1]);
  await session.send('Storage.overrideQuotaForOrigin', { origin });
  await app.saveShows(page, 'Saved');
  assert.deepEqual(await stored(page), [1]);
  assert.equal(await alarm.count(), 0);
});

test('with all storage refused, the game plays and the page says so', async (t) => {
  const page = await site.newPage(t, WINDOW);
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException('Denied', 'SecurityError');
    };
    for (const name of ['indexedDB', 'localStorage']) Object.defineProperty(window, name, { get });
  });
  await app.openLink(page, site, counterGame());
  await app.tapA(page);
  await notice(page, /not being saved.*refused/).waitFor();
  await page.keyboard.press('1');
  await notice(page, 'The state was not saved').waitFor();
  await app.until(page, () => player.batterySave.atRisk);
  await app.drop(page, { 'next.gb': counterGame({ build: 1 }) });
  const file = await app.downloaded(page, () =>
    button(page, 'Download the save and leave').click(),
  );
  assert.equal(file.bytes[0], 1);
  await app.gameIs(page, 'next');
});

test('over plain HTTP a game saves under the same key', async (t) => {
  const secure = await start(t);
  await app.progress(secure);
  const expected = await app.storedSaves(secure);
  await secure.goto(`${site.url.replace('127.0.0.1', 'phone.test')}?rom=counter.gb`);
  assert.equal(await secure.evaluate(() => isSecureContext), false);
  await app.running(secure);
  await app.progress(secure);
  assert.deepEqual(await app.storedSaves(secure), expected);
});

test('a .sav is imported, undone and exported, and a wrong one changes nothing', async (t) => {
  const page = await start(t);
  await app.progress(page);
  await app.drop(page, { 'any name at all': app.saveOf(40) });
  const loaded = notice(page, 'Loaded any name at all as the battery save of counter');
  await loaded.waitFor();
  assert.deepEqual(await stored(page), [40]);
  await button(loaded, 'Undo').click();
  await app.peekBecomes(page, SAVED, 1);

  await button(page, /^Battery save/).click();
  const bytes = (await app.downloaded(page, () => button(page, 'Export .sav').click())).bytes;
  assert.deepEqual([bytes.length, bytes[0]], [app.RAM_SIZE, 1]);
  for (const wrong of [app.saveOf(9, 3001), app.saveOf(9, 0x8000).fill(7, 0x7000)]) {
    await app.pick(page, button(page, 'Import'), { 'wrong.sav': wrong });
    await button(page.getByRole('dialog', { name: 'Is this the right save?' }), 'Cancel').click();
  }
  await app.pick(page, button(page, 'Import'), { 'game.sav': counterGame() });
  await notice(page, 'game.sav is not a battery save: it is a game').waitFor();
  assert.deepEqual([await peek(page, SAVED), await stored(page)], [1, [1]]);
});

test("a new build is offered the old build's save", async (t) => {
  const page = await start(t);
  await app.progress(page);
  await app.drop(page, { 'nightly.gb': counterGame({ build: 1 }) });
  await button(notice(page, 'new build of counter'), 'Use that save').click();
  await notice(page, 'battery save of nightly').waitFor();
  assert.deepEqual(await stored(page), [1, 1]);
});

test('a backup brings everything to another browser, and asks before it replaces a newer save', async (t) => {
  const page = await start(t);
  await app.progress(page);
  await page.keyboard.press('1');
  await notice(page, 'Saved to slot 1').waitFor();
  await page.keyboard.press('m');
  const panel = await app.fromMenu(page, 'Backup');
  await panel.getByText('Storage may not last').waitFor();
  const { bytes } = await app.downloaded(page, () => button(panel, 'Download a backup').click());
  await page.close();

  const other = await site.newPage(t, WINDOW);
  await other.goto(site.url);
  await button(other, 'Play the demo').waitFor();
  const damaged = Buffer.from(bytes).fill(0, 60, 70);
  await app.drop(other, { 'backup.zip': damaged });
  await notice(other, 'damaged').waitFor();
  assert.deepEqual(await stored(other), []);
  await app.drop(other, { 'backup.zip': bytes });
  await notice(other, 'Restored 1 game').waitFor();
  await button(other, 'Library').click();
  await button(other, /^counter/).click();
  await app.running(other);
  assert.deepEqual([await peek(other, SAVED), await other.evaluate(() => player.muted)], [1, true]);
  await other.keyboard.press('4');
  await notice(other, 'Loaded slot 1').waitFor();

  await app.progress(other);
  await app.drop(other, { 'backup.zip': bytes });
  await button(other, "Use the backup's saves").click();
  await notice(other, 'Restored 1 game').waitFor();
  await app.peekBecomes(other, SAVED, 1);
});
