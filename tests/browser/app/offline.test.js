import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { SITE, serve, useSite } from '../support/browser.js';
import { eventually } from '../support/webdriver.js';
import * as app from './support.js';

const { button, counterGame, SAVED, until } = app;
const site = useSite({ args: app.AUTOPLAY });

const read = (name) => fs.readFileSync(path.join(SITE, name), 'utf8');
const hashOf = (text) => createHash('sha256').update(text).digest('base64');

/** A game that runs from a server of its own, once the site has been cached. */
async function installed(t) {
  const host = await serve();
  t.after(() => host.close());
  const page = await site.newPage(t, { ...app.WINDOW, serviceWorkers: 'allow' });
  await app.openLink(page, host, counterGame());
  await until(page, () => navigator.serviceWorker.controller);
  return { host, page };
}

/** Publishes a version whose page has this id, and returns the state that its worker ends in. */
function publish(host, page, id, served = (html) => html) {
  const html = read('index.html').replace('<body', `<body id="${id}"`);
  host.put('index.html', served(html));
  host.put(
    'service-worker.js',
    read('service-worker.js').replace(hashOf(read('index.html')), hashOf(html)),
  );
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing ?? registration.waiting;
    while (worker?.state === 'installing') {
      await new Promise((resolve) => worker.addEventListener('statechange', resolve));
    }
    return worker?.state ?? 'redundant';
  });
}

test('the site can be installed, and works with its server gone', async (t) => {
  const { host, page } = await installed(t);
  const session = await page.context().newCDPSession(page);
  const { installabilityErrors } = await session.send('Page.getInstallabilityErrors');
  assert.deepEqual(
    installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito'),
    [],
  );

  host.close();
  await page.goto(host.url);
  await button(page, 'Continue').click();
  await app.running(page);
  await app.progress(page);
  await app.fromMenu(page, 'Library');
  await button(page, 'Play the demo').click();
  await app.gameIs(page, 'Dawn Dash');
});

test('when another app deletes the caches, the next visit fills them again', async (t) => {
  const { host, page } = await installed(t);
  const cached = () =>
    page.evaluate(async () => {
      const [name] = await caches.keys();
      return name && (await (await caches.open(name)).keys()).length;
    });
  const whole = await cached();
  await page.evaluate(async () => caches.delete((await caches.keys())[0]));
  await app.reload(page);
  await eventually('the cache', async () => (await cached()) === whole);
  host.close();
  await page.goto(host.url);
  await button(page, 'Continue').click();
  await app.running(page);
});

test('an update waits for the player, and is taken whole or not at all', async (t) => {
  const { host, page } = await installed(t);
  const version = (tab) => tab.evaluate(() => document.body.id);
  const machine = await page.evaluateHandle(() => player.gameBoy);
  assert.equal(await publish(host, page, 'torn', () => read('index.html')), 'redundant');
  assert.equal(await publish(host, page, 'next'), 'installed');
  await app.progress(page);
  assert(await page.evaluate((old) => old === player.gameBoy, machine));

  const second = await page.context().newPage();
  await second.goto(host.url);
  assert.equal(await version(second), '', 'every tab runs one version');
  await app.fromMenu(page, 'Update now');
  await app.notice(page, 'other tabs first').waitFor();
  await second.close();

  await app.tapB(page);
  await button(page, 'Menu').click();
  await Promise.all([page.waitForEvent('load'), button(page, 'Update now').click()]);
  await app.running(page);
  assert.equal(await version(page), 'next');
  assert.deepEqual([await app.peek(page, SAVED), await app.peek(page, app.UNSAVED)], [1, 1]);
  assert.equal((await page.evaluate(() => caches.keys())).length, 1);
});
