// The ways in which a real browser has lost progress. tests/js/storage/model.test.js mixes them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findProgram } from '../../../scripts/lib/programs.js';
import { share } from '../link/support.js';
import { useSite } from '../support/browser.js';
import { eventually, startFirefox } from '../support/webdriver.js';
import * as app from './support.js';

const { button, counterGame, notice, peek, SAVED, UNSAVED, WINDOW } = app;
const site = useSite({ args: app.AUTOPLAY });
const NO_BATTERY = counterGame({ type: 0x1a });

/** Lets a test hide a tab, set the date ahead, and break IndexedDB from the next page on. */
function controls() {
  const { now } = Date;
  Date.now = () => now() + 86_400_000 * Number(sessionStorage.daysAhead ?? 0);
  let hidden = false;
  Object.defineProperty(document, 'hidden', { get: () => hidden });
  window.setHidden = (value) => {
    hidden = value;
    document.dispatchEvent(new Event('visibilitychange'));
  };
  const { open } = IDBFactory.prototype;
  IDBFactory.prototype.open = function (...args) {
    if (sessionStorage.store === 'silent') return new EventTarget();
    if (sessionStorage.store === 'lost') throw new DOMException('Lost', 'UnknownError');
    return open.apply(this, args);
  };
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (...args) {
    if (sessionStorage.store === 'full') throw new DOMException('Full', 'QuotaExceededError');
    return put.apply(this, args);
  };
}

async function start(t, rom = counterGame()) {
  const context = await site.newContext(t, WINDOW);
  await context.addInitScript(controls);
  return app.openLink(await context.newPage(), site, rom);
}

const setSession = (page, values) =>
  page.evaluate((given) => void Object.assign(sessionStorage, given), values);
const stored = async (page) => Object.values(await app.storedSaves(page));

/** The rows of a table, with their bytes as text. */
const rows = (page, table) =>
  page.evaluate(async (name) => {
    const answer = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const db = await answer(indexedDB.open('dotclock', 1));
    const all = await answer(db.transaction(name).objectStore(name).getAll());
    db.close();
    return all.map(({ bytes, thumbnail, ...row }) => ({ ...row, bytes: bytes?.join() }));
  }, table);

/** Pauses, and waits until the place is in IndexedDB. */
async function pause(page) {
  const time = await page.evaluate(() => [Date.now(), player.pause()][0]);
  await eventually('the resume point', async () =>
    (await rows(page, 'states')).some((row) => row.slot.startsWith('resume') && row.time >= time),
  );
}

/** Comes back to the game with the journal empty, and IndexedDB in the given state. */
async function comeBack(page, store, rom) {
  await page.goto(site.put('away.html', '<title>Away</title>'));
  await page.evaluate(() => localStorage.clear());
  await setSession(page, { store });
  await app.openLink(page, site, rom);
}

async function backUp(page) {
  const panel = await app.fromMenu(page, 'Backup');
  const { bytes } = await app.downloaded(page, () => button(panel, 'Download a backup').click());
  await app.closeDialog(page);
  return bytes;
}

test('a tab that merely comes into view leaves the place to the one last played in', async (t) => {
  const first = await start(t, NO_BATTERY);
  await app.tapB(first);
  await first.evaluate(() => setHidden(true));
  const second = await app.openLink(await first.context().newPage(), site, NO_BATTERY);
  await app.tapB(second);
  await app.tapB(second);
  await pause(second);
  await second.close();

  await first.evaluate(() => setHidden(false));
  await app.running(first);
  await app.reload(first);
  assert.equal(await peek(first, UNSAVED), 3);
  await app.fromMenu(first, 'States');
  await button(
    first.getByRole('listitem').filter({ hasText: 'Where the game was left' }).first(),
    /^Load/,
  ).click();
  await app.peekBecomes(first, UNSAVED, 1);
});

test('a place that cannot be read is not overwritten, and the page says so', async (t) => {
  const page = await start(t, NO_BATTERY);
  await app.tapB(page);
  await app.tapB(page);
  await pause(page);
  await comeBack(page, 'lost', NO_BATTERY);
  await notice(page, /place.*could not be read/).waitFor();
  await app.tapB(page);
  await setSession(page, { store: '' });
  await page.evaluate(() => player.pause());
  await button(notice(page, 'can be read again'), 'Go back there').click();
  await app.peekBecomes(page, UNSAVED, 2);
});

test('a game is resumed from a store that is full', async (t) => {
  const page = await start(t, NO_BATTERY);
  await app.tapB(page);
  await pause(page);
  await setSession(page, { store: 'full' });
  await page.evaluate(() => player.play());
  await app.tapB(page);
  await app.reload(page);
  assert.equal(await peek(page, UNSAVED), 2);
  await notice(page, /place.*full/).waitFor();
});

test('a save that cannot be read is named as such, and comes back with the store', async (t) => {
  const page = await start(t);
  await app.progress(page);
  await app.progress(page);

  await t.test('by itself, when the store had not answered', async () => {
    await comeBack(page, 'silent', counterGame());
    await notice(page, /not being saved.*could not be read.*does not answer/).waitFor();
    await setSession(page, { store: '' });
    await app.peekBecomes(page, SAVED, 2);
    await app.saveShows(page, 'Saved');
  });

  await t.test('on request, when the game has been played meanwhile', async () => {
    await comeBack(page, 'lost', counterGame());
    await app.tapA(page);
    await setSession(page, { store: '' });
    await button(notice(page, 'can be read again'), 'The stored save').click();
    await app.peekBecomes(page, SAVED, 2);
  });
});

test('what is cleared during play is written again, with the game', async (t) => {
  const page = await start(t);
  await app.progress(page);
  const session = await page.context().newCDPSession(page);
  const clear = () =>
    session.send('Storage.clearDataForOrigin', {
      origin: new URL(site.url).origin,
      storageTypes: 'indexeddb,local_storage',
    });
  await clear();
  await eventually('the save', async () => (await stored(page))[0] === 1);
  assert.match(
    (await backUp(page)).toString('latin1'),
    /counter\.sav.*counter\.gb|counter\.gb.*counter\.sav/s,
  );

  await clear();
  await app.openLink(page, site, counterGame());
  assert.equal(await peek(page, SAVED), 1, 'after leaving at once');
});

test('a restore asks before it replaces an older save, which then outlives thinning', async (t) => {
  const other = await start(t);
  for (let day = 30; day < 45; day++) {
    await other.evaluate(
      async ([daysAhead, save]) => {
        Object.assign(sessionStorage, { daysAhead });
        player.importSave(new Uint8Array(0x2000).fill(save));
        await player.batterySave.flush();
      },
      [day, day],
    );
  }
  const backup = await backUp(other);
  await other.close();

  const page = await start(t);
  await app.progress(page);
  await page.keyboard.press('1');
  await notice(page, 'Saved to slot 1').waitFor();
  await app.progress(page);
  await setSession(page, { daysAhead: 45 });
  await app.drop(page, { 'backup.zip': backup });
  await button(
    page.getByRole('dialog').filter({ hasText: 'an older save' }),
    "Use the backup's saves",
  ).click();
  await notice(page, 'Restored 1 game').waitFor();
  await page.keyboard.press('4');
  await notice(page, 'Loaded slot 1').waitFor();
  await app.saveShows(page, 'Saved');
  assert((await rows(page, 'versions')).some(({ bytes }) => bytes.startsWith('2,')));
});

test('a shared moment touches nothing stored', async (t) => {
  const page = await start(t);
  await app.progress(page);
  for (const _ of [1, 2]) {
    await page.keyboard.press('1');
    await button(notice(page, 'Saved to slot 1'), 'Dismiss').click();
    await page.evaluate(() => player.focus());
  }
  const link = await share(page, 'Share this moment');
  const slots = async (tab) =>
    (await rows(tab, 'states')).filter(({ slot }) => !slot.startsWith('resume'));
  const before = await slots(page);

  const moment = await page.context().newPage();
  await moment.goto(link);
  await app.running(moment);
  for (const _ of [1, 2]) {
    await app.tapA(moment);
    await moment.keyboard.press('1');
    await button(notice(moment, 'slot 1'), 'Dismiss').click();
    await moment.evaluate(() => player.focus());
  }
  await app.tapA(moment);
  await moment.keyboard.press('4');
  await app.peekBecomes(moment, SAVED, 3);
  assert.deepEqual([await slots(moment), await stored(moment)], [before, [1]]);
});

test("a cartridge's clock keeps the wall's time when a slot is loaded days later", async (t) => {
  const page = await start(t, counterGame({ type: 0x10 }));
  const days = () => page.evaluate(() => player.exportSave()[0x2000 + 12]);
  await page.keyboard.press('1');
  await notice(page, 'Saved to slot 1').waitFor();
  await setSession(page, { daysAhead: 3 });
  await page.keyboard.press('4');
  await notice(page, 'Loaded slot 1').waitFor();
  assert.equal(await days(), 3);
});

test('quick reloads leave no version from another tab', async (t) => {
  const page = await start(t, counterGame({ restless: true }));
  await app.tapA(page);
  await eventually('the save', async () => (await stored(page))[0] === 1);
  // The part that writes saves is slow to come, so that each page leaves before it has written.
  await page.route('**/idbfs*', () => {});
  for (let i = 0; i < 8; i++) await app.reload(page);
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  await app.reload(page);
  await app.tapA(page);
  await eventually('the save', async () => (await stored(page))[0] === 2);
  assert.deepEqual(
    (await rows(page, 'versions')).filter(({ reason }) => reason === 'conflict'),
    [],
  );
});

test('only a game with a save has a database, and erasing it removes that', async (t) => {
  const page = await start(t);
  await app.progress(page);
  await app.drop(page, { 'plain.gb': NO_BATTERY });
  await app.gameIs(page, 'plain');
  await button(page, 'Library').click();
  await button(page, 'Remove counter').click();
  await button(page, 'Remove it and erase its saves').click();
  await button(page, 'Erase for good').click();
  await button(page, 'Remove counter').waitFor({ state: 'detached' });
  assert.deepEqual(
    await page.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name)),
    ['dotclock'],
  );

  await app.closeDialog(page);
  const panel = await app.fromMenu(page, 'Backup');
  assert.match(
    await panel.getByText('iPhone').textContent(),
    /download a backup.*Home Screen.*restore/,
  );
});

test('a game plays where every feature of storage throws when it is touched', async (t) => {
  const page = await site.newPage(t, WINDOW);
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException('Denied', 'SecurityError');
    };
    for (const name of ['indexedDB', 'localStorage', 'BroadcastChannel'])
      Object.defineProperty(window, name, { get });
    for (const name of ['locks', 'storage']) Object.defineProperty(navigator, name, { get });
  });
  await app.openLink(page, site, counterGame());
  await notice(page, /not being saved.*refused/).waitFor();
  await button(page, 'Battery save: Not saved').click();
  await page.getByText('Storage may not last').waitFor();
});

const firefox = findProgram('firefox-esr', 'firefox');
test('Firefox with cookies blocked plays, and says that it cannot save', {
  skip: !firefox && 'Firefox is not installed',
}, async (t) => {
  const browser = await startFirefox(t, firefox, { 'network.cookie.cookieBehavior': 2 });
  const until = (condition) =>
    eventually(condition, () =>
      browser.run(`const player = document.querySelector('dotclock-player'); return ${condition};`),
    );
  await browser.goto(`${site.url}?rom=${site.put('counter.gb', counterGame())}`);
  await until(
    `/ready|playing/.test(player.status) && (player.play(), player.gameBoy.peek(${SAVED}) === 0)`,
  );
  await until(`/not being saved.*refused/.test(document.body.textContent)`);
});
