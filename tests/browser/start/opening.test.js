// What makes a link open at once is that nothing waits for anything else. tests/bench/opening.js times it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { siteFile } from '../../../js/cli/site.js';
import { pageForGame } from '../../../js/player/export-page.js';
import * as app from '../app/support.js';
import { serve, useSite } from '../support/browser.js';
import { eventually } from '../support/webdriver.js';

const site = useSite({ args: app.AUTOPLAY });
const index = () => siteFile('index.html').toString();
const EMBED = `<script defer src="dotclock-start.js"></script>
  <script type="module" src="dotclock-player.js"></script>
  <dotclock-player id="player" src="game.gb"></dotclock-player>`;

async function newHost(t) {
  const host = await serve();
  t.after(() => host.close());
  host.put('game.gb', app.counterGame());
  host.put('export.html', pageForGame(index(), 'game.gb', { title: 'Game' }));
  host.put('embed.html', EMBED);
  return host;
}

/** Holds back the answers for these files, until the returned function is called. */
async function hold(page, pattern) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(pattern, (route) => released.then(() => route.continue()));
  return release;
}

const bigFiles = (host) =>
  host.requested
    .filter((name) => /\.(wasm|gb)$/.test(name))
    .map((name) => name.replace(/-[A-Z\d]{8}/, ''))
    .sort();

for (const address of ['?rom=game.gb', 'export.html', 'embed.html']) {
  test(`${address} asks for the game and the core before its modules arrive, and once`, async (t) => {
    const [host, page] = [await newHost(t), await site.newPage(t, app.WINDOW)];
    const release = await hold(page, /assets\/(?!start).*\.js$/);
    await page.goto(host.url + address, { waitUntil: 'commit' });
    await eventually('the early requests', () => bigFiles(host).length === 2);
    if (address !== 'embed.html') await page.getByRole('progressbar').waitFor();
    release();
    await app.running(page);
    assert.deepEqual(bigFiles(host), ['/assets/dotclock.wasm', '/game.gb']);
    await page.getByRole('progressbar').waitFor({ state: 'hidden' });
  });
}

test('the core is compiled as it streams in, and nothing else is left to fetch', async (t) => {
  const [host, page] = [await newHost(t), await site.newPage(t, app.WINDOW)];
  await page.addInitScript('WebAssembly.compile = undefined');
  const release = await hold(page, /\.wasm$/);
  await page.goto(`${host.url}?rom=game.gb`, { waitUntil: 'commit' });
  await eventually('the worklet', () => host.requested.some((name) => name.includes('worklet')));
  await hold(page, /\.js$/);
  release();
  await app.running(page);
});

test('without SIMD only the scalar core is fetched, from a host that knows no types', async (t) => {
  const [host, page] = [await newHost(t), await site.newPage(t, app.WINDOW)];
  await page.addInitScript('WebAssembly.validate = () => false');
  await page.route(/\.wasm$/, async (route) =>
    route.fulfill({ response: await route.fetch(), contentType: 'application/octet-stream' }),
  );
  await page.goto(`${host.url}?rom=game.gb`);
  await app.running(page);
  assert.deepEqual(bigFiles(host), ['/assets/dotclock-scalar.wasm', '/game.gb']);
});

test('the page needs no inline script or style', async (t) => {
  const [host, page] = [await newHost(t), await site.newPage(t, app.WINDOW)];
  const policy =
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; require-trusted-types-for 'script'";
  await page.addInitScript(() => {
    window.violations = [];
    addEventListener('securitypolicyviolation', (event) =>
      violations.push(event.violatedDirective),
    );
  });
  await page.goto(
    `${host.put('strict.html', index(), { 'content-security-policy': policy })}?rom=game.gb`,
  );
  await app.running(page);
  await app.progress(page);
  assert.deepEqual(await page.evaluate(() => violations), []);
});
