// What the command line serves and exports, played in a browser.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import { demoRom, demoStatus } from '../demo-status.js';
import { cartridge } from '../js/support/cartridge.js';
import { workspace } from '../js/support/cli.js';
import { DESKTOP, serve, useSite } from './support/browser.js';
import { pressPlay } from './support/play.js';

const site = useSite();
const SMALL = { viewport: { width: 640, height: 480 } };
const GAME_BOY = "document.querySelector('dotclock-player')?.gameBoy";

const untilDemo = (frame, condition) =>
  frame.waitForFunction(`${GAME_BOY} && (${demoStatus})(${GAME_BOY}).${condition}`);

/** Plays the demo until it has a high score, and finds that again after a reload. */
async function playAndKeepScore(page, { frameOf = () => page, beforeReload } = {}) {
  await pressPlay(frameOf(), untilDemo(frameOf(), "phase === 'title'"));
  await page.keyboard.press('Enter');
  await untilDemo(frameOf(), 'highScore > 0');
  await beforeReload?.();
  await page.reload();
  await pressPlay(frameOf(), untilDemo(frameOf(), 'highScore > 0'));
}

test('one HTML file plays from file://, needs nothing else, and keeps its save', async (t) => {
  const { dotclock, at } = workspace(t, { 'demo.gb': demoRom });
  const title = `</title><script>throw 1</script> $& "Café"`;
  await dotclock('export', 'demo.gb', '--title', title);
  const page = await site.newPage(t, SMALL);
  const url = pathToFileURL(at('demo.html')).href;
  const others = [];
  page.on(
    'request',
    (r) => r.url() === url || /^(data|blob):/.test(r.url()) || others.push(r.url()),
  );
  await page.goto(url);
  await playAndKeepScore(page);
  assert((await page.title()).includes(title));
  assert.deepEqual(others, []);
});

test('a folder plays below any path, and then offline', async (t) => {
  const { dotclock, at } = workspace(t, { 'demo.gb': demoRom });
  await dotclock('export', 'demo.gb', '--out', 'host/games/dash', '--model', 'dmg');
  const host = await serve(at('host'));
  t.after(host.close);
  const page = await site.newPage(t, { ...SMALL, serviceWorkers: 'allow' });
  await page.goto(`${host.url}games/dash/`);
  const beforeReload = () => page.evaluate(() => navigator.serviceWorker.ready).then(host.close);
  await playAndKeepScore(page, { beforeReload });
  assert.equal(await page.evaluate(`${GAME_BOY}.model`), 'dmg');
});

test('a zip plays in a frame from another origin, as on itch.io', async (t) => {
  const { dotclock, read } = workspace(t, { 'demo.gb': demoRom });
  await dotclock('export', 'demo.gb', '--out', 'itch.zip');
  const host = await serve(workspace(t, unzipSync(read('itch.zip'))).at('.'));
  t.after(host.close);
  const page = await site.newPage(t, DESKTOP);
  const frame = `<iframe src="${host.url}index.html" width="640" height="640"></iframe>`;
  await page.goto(site.put('store.html', frame));
  await page.locator('iframe').click({ position: { x: 5, y: 300 } });
  await playAndKeepScore(page, { frameOf: () => page.frames()[1] });
});

/** Shows the saved byte at C001 and then its build at C000. The first build saves 77. */
const build = (number) =>
  cartridge(
    `write $0000, $0a
     ${number === 1 ? 'write $a000, 77' : ''}
     ld a,[$a000]
     ld [$c001],a
     write $c000, ${number}
     write $c002, $5a
     idle: jr idle`,
    { type: 0x1b, ramSize: 2 },
  );

const untilBuild = (page, number) =>
  page.waitForFunction(
    `${GAME_BOY}?.peek(0xc000) === ${number} && ${GAME_BOY}.peek(0xc002) === 0x5a`,
  );

test('a served ROM reloads when it is rebuilt, and keeps its save', async (t) => {
  const folder = workspace(t, { 'game.gb': build(1) });
  const { url } = await folder.serve('game.gb', '--port', '0');
  const page = await site.newPage(t, SMALL);
  await page.goto(url);
  await pressPlay(page, untilBuild(page, 1));
  folder.write('game.gb', build(2));
  await pressPlay(page, untilBuild(page, 2));
  assert.equal(await page.evaluate(`${GAME_BOY}.peek(0xc001)`), 77);
});

test('a served ROM takes over from the plain site that was installed at its address', async (t) => {
  const folder = workspace(t, { 'game.gb': build(1) });
  const plain = await folder.serve('--port', '0');
  const page = await site.newPage(t, { ...SMALL, serviceWorkers: 'allow' });
  await page.goto(plain.url);
  await page.evaluate(() => navigator.serviceWorker.ready);
  await plain.stop();
  await folder.serve('game.gb', '--port', new URL(plain.url).port);
  await page.reload();
  await pressPlay(page, untilBuild(page, 1));
});

test('a bad build is shown in the page, as text, until a good one comes', async (t) => {
  const name = '<b>game.gb';
  const folder = workspace(t, { [name]: build(1) });
  const { url } = await folder.serve(name, '--port', '0');
  const page = await site.newPage(t, SMALL);
  await page.goto(url);
  await pressPlay(page, untilBuild(page, 1));
  folder.write(name, '');
  const alert = page.getByText(/^<b>game.gb: .*empty.*Still serving the last build/);
  await alert.waitFor();
  folder.write(name, build(1));
  await alert.waitFor({ state: 'hidden' });
});
