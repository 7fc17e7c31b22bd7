// The page and embeds in awkward places: behind a login, in frames, on a disk, in a limited browser.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { siteFile } from '../../../js/cli/site.js';
import { pageForGame } from '../../../js/player/export-page.js';
import * as app from '../app/support.js';
import { hostPage, newHost, openPlayer, start, until } from '../player/host.js';
import { probe } from '../player/probe.js';
import { SITE, useSite } from '../support/browser.js';

const site = useSite({ args: app.AUTOPLAY });
const index = () => siteFile('index.html').toString();
const sentence = (frame, text) => frame.getByText(text).waitFor();

test("the author's own game gets the site's cookies, and a link's never does", async (t) => {
  const cookies = [];
  site.put('private.gb', ({ headers }, response) => {
    cookies.push(headers.cookie);
    response.writeHead(headers.cookie ? 200 : 401).end(app.counterGame());
  });
  const page = await site.newPage(t, app.WINDOW);
  await page.context().addCookies([{ name: 'login', value: 'yes', url: site.url }]);
  await page.goto(
    hostPage(site, '<dotclock-player id="player" src="private.gb"></dotclock-player>'),
  );
  await app.running(page);
  const load = () => player.load('private.gb', { untrusted: true }).catch(({ code }) => code);
  assert.equal(await page.evaluate(load), 'download-status');

  const exported = site.put('export.html', pageForGame(index(), 'private.gb', { title: 'Mine' }));
  await page.goto(exported);
  await app.running(page);
  await page.goto(`${exported}?rom=private.gb`);
  await app.notice(page, 'HTTP 401').waitFor();
  assert.deepEqual(cookies, ['login=yes', undefined, 'login=yes', undefined]);
});

test('src may be a blob: or data: address, within the size limit', async (t) => {
  const page = await openPlayer(site, t);
  const outcomes = await page.evaluate(async (base64) => {
    const outcomeOf = (src) =>
      new Promise((resolve) => {
        player.addEventListener('load', ({ detail }) => resolve([detail.rom.length, detail.url]));
        player.addEventListener('error', ({ detail }) => resolve(detail.code));
        player.src = src;
      });
    const blob = (bytes) => URL.createObjectURL(new Blob([bytes]));
    const revoked = blob('');
    URL.revokeObjectURL(revoked);
    return [
      await outcomeOf(blob(player.game.rom)),
      await outcomeOf(`data:application/octet-stream;base64,${base64}`),
      await outcomeOf(blob(new Uint8Array(9 << 20))),
      await outcomeOf(revoked),
    ];
  }, Buffer.from(probe()).toString('base64'));
  const loaded = [probe().length, null];
  assert.deepEqual(outcomes, [loaded, loaded, 'rom-too-large', 'url-invalid']);
});

test('on a disk or in a sandbox, the page says what to do', async (t) => {
  const page = await site.newPage(t, app.WINDOW);
  await page.goto(pathToFileURL(path.join(SITE, 'index.html')).href);
  await sentence(page, 'Put the folder on a web server');
  await page.goto(site.put('sandbox.html', '<iframe sandbox="allow-scripts" src="./"></iframe>'));
  await sentence(page.frameLocator('iframe'), 'Add allow-same-origin');
});

for (const [lack, text] of [
  ['AbortSignal.prototype.throwIfAborted', 'Safari 15.4, Chrome 100, Firefox 100'],
  ['window.WebAssembly', 'Lockdown Mode'],
]) {
  test(`without ${lack}, the page, the single file and an embed say what to do`, async (t) => {
    const page = await site.newPage(t, app.WINDOW);
    await page.addInitScript(`delete ${lack}`);
    const embed = hostPage(site, '<dotclock-player src="demo.gb"></dotclock-player>');
    for (const address of [`${site.url}?rom=demo.gb`, `${site.url}single-file.html`, embed]) {
      await page.goto(address);
      await page.getByText(text).filter({ visible: true }).waitFor();
    }
  });
}

/** Runs in the page. Storage has tests of its own. */
function breakFeatures(how) {
  const features = [
    [Navigator.prototype, 'audioSession clipboard getGamepads keyboard mediaDevices serviceWorker'],
    [Navigator.prototype, 'share storage userActivation vibrate wakeLock'],
    [window, 'AudioWorkletNode caches CompressionStream DeviceOrientationEvent launchQueue'],
    [window, 'MediaRecorder'],
    [Screen.prototype, 'orientation'],
    [History.prototype, 'replaceState state'],
    [Element.prototype, 'requestFullscreen'],
  ];
  for (const [owner, names] of features) {
    for (const name of names.split(' ')) {
      const get = () => {
        if (how === 'throws') throw new DOMException(`${name} is blocked`, 'SecurityError');
      };
      Object.defineProperty(owner, name, { get, configurable: true });
    }
  }
}

for (const how of ['is missing', 'throws']) {
  test(`the page plays and saves where every optional feature ${how}`, async (t) => {
    const page = await site.newPage(t, { ...app.WINDOW, hasTouch: true });
    await page.addInitScript(breakFeatures, how);
    await page.goto(site.url);
    await app.button(page, 'Play the demo').waitFor();
    assert.deepEqual(await page.locator('.notice[role=alert]').allTextContents(), []);
    await app.openLink(page, site, app.counterGame());
    await page.locator('[data-button=b]').tap();
    await app.progress(page);
    await page.evaluate(() => player.toggleFullscreen().then(() => player.toggleFullscreen()));
    for (const panel of ['Controls', 'Backup', 'Share']) {
      await app.fromMenu(page, panel);
      await app.closeDialog(page);
    }
    assert.deepEqual(await page.locator('.notice[role=alert]').allTextContents(), []);
  });
}

test('an embed gives the audio session back, and leaves one that its page chose', async (t) => {
  const init = [() => Object.assign(navigator, { audioSession: { type: 'auto' } })];
  const page = await newHost(site, t, { init });
  const tag = '<dotclock-player id="player" src="demo.gb"></dotclock-player>';
  await page.goto(hostPage(site, tag));
  await start(page);
  const types = await page.evaluate(() =>
    [
      () => {},
      () => player.pause(),
      () => player.play(),
      () => player.configure({ muted: true }),
      () => Object.assign(navigator.audioSession, { type: 'play-and-record' }),
      () => player.configure({ muted: false }),
      () => player.pause(),
    ].map((step) => {
      step();
      return navigator.audioSession.type;
    }),
  );
  const chosen = Array(3).fill('play-and-record');
  assert.deepEqual(types, ['playback', 'auto', 'playback', 'auto', ...chosen]);
});

test('keys combine, and a modifier in a combination leaves other shortcuts alone', async (t) => {
  const page = await openPlayer(site, t);
  await page.evaluate(() => {
    window.seen = [];
    player.configure({
      keys: { screenshot: ['KeyS'], menu: ['KeyY'], 'save-state': ['ControlLeft+KeyS'] },
    });
    player.addEventListener('action', ({ detail }) => seen.push(detail.name));
  });
  for (const keys of ['ControlLeft+KeyS', 'ControlLeft+KeyY', 'KeyS'])
    await page.keyboard.press(keys);
  assert.deepEqual(await page.evaluate(() => seen), ['save-state', 'screenshot']);
});

test('a frame that may not download is never told that a file arrived', async (t) => {
  const page = await site.newPage(t, app.WINDOW);
  const src = `./?rom=${site.put('counter.gb', app.counterGame())}`;
  const tag = `<iframe sandbox="allow-scripts allow-same-origin" width="460" height="400" src="${src}"></iframe>`;
  await page.goto(site.put('no-downloads.html', tag));
  const frame = page.frames()[1];
  await app.running(frame);
  await app.button(await app.fromMenu(frame, 'Backup'), /Download/).click();
  const said = await app.notice(frame, /backup/i).textContent();
  assert.doesNotMatch(said, /downloaded/);
  assert.match(said, /If no file arrives/);
});

test('a notice in a small frame has room for its words, and leaves the toolbar free', async (t) => {
  const page = await site.newPage(t);
  await page.goto(`${site.url}?rom=missing.gb`);
  const notice = app.notice(page, 'HTTP 404');
  await notice.waitFor();
  await page.emulateMedia({ reducedMotion: 'reduce' });
  for (const size of ['320x288', '480x432', '568x320', '844x390', '320x568']) {
    const [width, height] = size.split('x').map(Number);
    await page.setViewportSize({ width, height });
    await until(page, () => new Promise((resolve) => requestAnimationFrame(resolve)));
    const [box, words, menu] = await Promise.all(
      [notice, notice.locator('p'), app.button(page, 'Menu')].map((part) => part.boundingBox()),
    );
    assert(words.width >= 160, `${size}: ${words.width} px for the words`);
    assert(box.y + box.height <= height, `${size}: it fits`);
    assert(box.y >= menu.y + menu.height || box.x >= menu.x + menu.width, `${size}: the toolbar`);
  }
});
