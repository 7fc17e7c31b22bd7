import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import axe from 'axe-core';
import { zipSync } from 'fflate';
import { build } from 'vite';
import { ROOT } from '../../../scripts/lib/programs.js';
import { PHONE, serve, useSite } from '../support/browser.js';
import { heldButtons, hostPage, newHost, openPlayer, start, until, untilStatus } from './host.js';
import { BUTTON, probe } from './probe.js';

const site = useSite();
const manual = fs.readFileSync(path.join(ROOT, 'docs/embedding.md'), 'utf8');

async function secondOrigin(t, folder) {
  const server = await serve(folder);
  t.after(() => server.close());
  return server;
}

/** Plays the probe by keyboard until it has sounded and its save is stored. */
async function playAndSave(frame, page = frame) {
  await until(frame, () => /ready|playing/.test(window.player?.status));
  await frame.locator('.cover').click({ position: { x: 9, y: 9 } });
  await page.keyboard.press('ArrowDown');
  await until(frame, () => player.batterySave.status === 'stored');
  assert.equal(await frame.evaluate(() => peek('saved')), BUTTON.down);
  await frame.evaluate(async () => {
    while (!(await player.audioStats())?.received) await new Promise(requestAnimationFrame);
  });
}

test('two players on a page run, and take keys, apart', async (t) => {
  const second = site.put('second.gb', probe({ color: true }));
  const around = `<dotclock-player id="other" muted src="${second}"></dotclock-player>`;
  const page = await openPlayer(site, t, { style: '', around });
  await until(page, () => other.status === 'playing');
  await page.locator('#other canvas').click({ force: true });
  await page.keyboard.down('x');
  assert.equal(await heldButtons(page), 0);
  assert.equal(await page.evaluate(() => peek('buttons', other)), BUTTON.a);
  await page.keyboard.press('p');
  assert.deepEqual(await page.evaluate(() => [player.status, other.status]), ['playing', 'paused']);
});

test('in a cross-origin iframe it takes keys on a click, saves, and never scrolls the host', async (t) => {
  const host = await secondOrigin(t);
  const inner = hostPage(
    site,
    `<dotclock-player id="player" src="${site.put('a.gb', probe())}"></dotclock-player>`,
  );
  const page = await newHost(site, t);
  await page.goto(
    host.put(
      'outer.html',
      `<body style="height:3000px"><iframe src="${inner}" width="560" height="600">`,
    ),
  );
  const [, frame] = page.frames();
  await playAndSave(frame, page);
  assert.equal(await page.evaluate(() => scrollY), 0);
  await frame.getByText('the browser may clear').waitFor();
});

test('it works under the documented Content-Security-Policy, zips included', async (t) => {
  const policy = /Content-Security-Policy: ([^`]+)/.exec(manual)[1].replace(/\s+/g, ' ').trim();
  const watch = () => {
    window.violations = [];
    addEventListener('securitypolicyviolation', ({ blockedURI, violatedDirective }) => {
      if (!blockedURI.endsWith('favicon.ico')) violations.push(violatedDirective);
    });
  };
  const page = await newHost(site, t, { init: [watch] });
  const zip = site.put('a.zip', zipSync({ 'readme.txt': new Uint8Array(9), 'game/a.gb': probe() }));
  const body = `<dotclock-player id="player" src="${zip}"></dotclock-player>`;
  const html = `<!doctype html><script type="module" src="dotclock-player.js"></script>${body}`;
  await page.goto(site.put('strict.html', html, { 'content-security-policy': policy }));
  await playAndSave(page);
  const seen = await page.evaluate(() => [violations, player.game.name, player.offsetWidth]);
  assert.deepEqual(seen, [[], 'a.gb', 560]);
});

test('it works through a bundler', async (t) => {
  const project = fs.mkdtempSync(path.join(os.tmpdir(), 'dotclock-vite-'));
  t.after(() => fs.rmSync(project, { recursive: true }));
  fs.mkdirSync(path.join(project, 'node_modules'));
  fs.symlinkSync(ROOT, path.join(project, 'node_modules/dotclock'));
  fs.writeFileSync(
    path.join(project, 'index.html'),
    `<!doctype html><dotclock-player id="player" src="a.gb"></dotclock-player>
     <script type="module">import 'dotclock/player';</script>`,
  );
  await build({ root: project, logLevel: 'error' });
  const server = await secondOrigin(t, path.join(project, 'dist'));
  server.put('a.gb', probe());
  const page = await newHost(site, t);
  await page.goto(server.url);
  await playAndSave(page);
});

test('styles leak neither way', async (t) => {
  const around = '<button class="play tool">Host</button><p class="shell">Text</p>';
  const hostile = `* { color: lime; font: italic 40px serif; letter-spacing: 9px; text-transform: lowercase }
    html { font-size: 60px; direction: rtl } button, canvas, svg, .shell { display: none !important }
    dotclock-player { position: fixed; top: 0; left: 0 }`;
  const page = await openPlayer(site, t, {
    style: 'dotclock-player { position: fixed; top: 0; left: 0 }',
    around,
  });
  const styleOfHost = await page.evaluate(() => {
    const { display, height } = getComputedStyle(document.querySelector('button'));
    return [
      display,
      Number.parseInt(height, 10) < 44,
      document.styleSheets.length,
      document.adoptedStyleSheets.length,
    ];
  });
  assert.deepEqual(styleOfHost, ['inline-block', true, 1, 0]);
  const look = () =>
    page.screenshot({ clip: { x: 16, y: 0, width: 528, height: 590 }, animations: 'disabled' });
  const before = await look();
  await page.addStyleTag({ content: hostile });
  assert(before.equals(await look()));
});

test('attributes, methods and events', async (t) => {
  const page = await openPlayer(site, t, {
    attributes: 'model="mgb" save-id="mine" controls="none"',
  });
  await page.evaluate(() => {
    window.log = [];
    const types = ['progress', 'unload', 'load', 'play', 'pause', 'error'];
    for (const type of types)
      player.addEventListener(type, () => log.at(-1) === type || log.push(type));
  });

  await t.test('attributes choose the model, the save and the controls', async () => {
    assert.deepEqual(await page.evaluate(() => [player.gameBoy.model, player.game.saveKey]), [
      'mgb',
      'id:mine',
    ]);
    assert.equal(await page.getByRole('button').count(), 0);
    await page.evaluate(() => player.setAttribute('model', 'cgb'));
    await until(page, () => player.gameBoy.model === 'cgb-e');
  });

  await t.test('a new src and patch load once, with events in order', async () => {
    const retitle = Buffer.concat([
      Buffer.from('PATCH'),
      Buffer.from([0, 1, 0x34, 0, 1]),
      Buffer.from('XEOF'),
    ]);
    const files = [site.put('next.gb', probe()), site.put('next.ips', retitle)];
    await page.evaluate(([src, patch]) => {
      log.length = 0;
      player.src = src;
      player.setAttribute('patch', patch);
    }, files);
    await until(page, () => log.includes('play'));
    assert.deepEqual(await page.evaluate(() => [log, player.game.info.title]), [
      ['progress', 'pause', 'unload', 'load', 'play'],
      'XROBE',
    ]);
  });

  await t.test('a refused file is named, and the game goes on', async () => {
    const seen = await page.evaluate(async () => {
      refresh(3);
      const { gameBoy } = player;
      const page = new File([`<!DOCTYPE html><html>${' '.repeat(999)}`], 'a.gb');
      const huge = new Blob([new Uint8Array(9 << 20)]);
      const codes = [];
      for (const file of [page, huge])
        await player.load(file).catch(({ code }) => codes.push(code));
      return [codes, log.at(-1), player.gameBoy === gameBoy, refresh(5) > 0];
    });
    assert.deepEqual(seen, [['rom-is-html', 'rom-too-large'], 'error', true, true]);
    assert.match(await page.getByRole('status').textContent(), /8 MiB/);
  });

  await t.test('of overlapping loads the last wins', async () => {
    const never = site.put('never.gb', () => {});
    const outcomes = await page.evaluate(async (slow) => {
      const { rom } = player.game;
      const loads = [
        player.load(slow),
        player.load(rom, { name: 'second' }),
        player.load(rom, { name: 'third' }),
      ];
      const codes = await Promise.all(loads.map((load) => load.catch(({ code }) => code)));
      return [...codes, player.game.name];
    }, never);
    assert.deepEqual(outcomes, ['load-cancelled', 'load-cancelled', undefined, 'third']);
  });

  await t.test('a frame hook runs once a frame, until it is removed', async () => {
    const [calls, frames] = await page.evaluate(() => {
      refresh(3);
      let calls = 0;
      const remove = player.addFrameHook(() => calls++);
      const frames = refresh(10);
      remove();
      refresh(10);
      return [calls, frames];
    });
    assert(frames > 0 && calls === frames);
  });

  await t.test(
    'a hook may eject the game, and properties may be set before the upgrade',
    async () => {
      await page.evaluate(() => {
        const { src } = player;
        log.length = 0;
        player.addFrameHook(() => player.eject());
        refresh(2);
        const early = new Document().createElementNS(player.namespaceURI, 'dotclock-player');
        document.body.append(Object.assign(early, { id: 'early', muted: true, src }));
      });
      await until(page, () => early.status === 'playing');
      assert.deepEqual(await page.evaluate(() => [log, player.status]), [
        ['pause', 'unload'],
        'empty',
      ]);
    },
  );

  await t.test('the manual names every attribute, member and setting', async () => {
    const names = await page.evaluate(() => [
      ...player.constructor.observedAttributes,
      ...Object.getOwnPropertyNames(player.constructor.prototype),
      ...Object.keys(player.settings),
    ]);
    const undocumented = names.filter(
      (name) => !/Callback$|^constructor$/.test(name) && !new RegExp(`\`${name}[\`(]`).test(manual),
    );
    assert.deepEqual(undocumented, []);
  });
});

test('a download shows its progress, and a failure its cause and a way on', async (t) => {
  const elsewhere = await secondOrigin(t);
  const rom = probe();
  const slow = site.put('slow.gb', (_, response) =>
    response
      .writeHead(200, { 'content-length': rom.length })
      .write(rom.subarray(0, rom.length / 2)),
  );
  const page = await newHost(site, t);
  await page.goto(hostPage(site, `<dotclock-player id="player" src="${slow}"></dotclock-player>`));
  await until(page, () => player.status === 'loading' && part('progress').value === 0.5);

  const setSource = (address) => page.evaluate((src) => player.setAttribute('src', src), address);
  await setSource('<b>gone.gb');
  await page.getByText('has no file <b>gone.gb (HTTP 404)').waitFor();

  let cookies;
  await page.context().addCookies([{ name: 'session', value: 'secret', url: site.url }]);
  await setSource(
    site.put('private.gb', (request, response) => {
      cookies = request.headers.cookie ?? 'none';
      response.writeHead(403).end();
    }),
  );
  await page.getByText('HTTP 403').waitFor();
  assert.equal(cookies, 'session=secret');

  const blocked = elsewhere.put('a.gb', rom);
  await setSource(blocked);
  await page.getByText('CORS').waitFor();
  assert.equal(await page.getByRole('link', { name: 'Download' }).getAttribute('href'), blocked);
  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Open file' }).click();
  await (await choosing).setFiles({ name: 'a.gb', mimeType: '', buffer: Buffer.from(rom) });
  await start(page);
  assert.equal(await page.getByRole('alert').textContent(), '');
});

for (const [name, device] of [
  ['a phone in the dark', { ...PHONE, colorScheme: 'dark', reducedMotion: 'reduce' }],
  ['a desktop', undefined],
]) {
  test(`on ${name} it has no axe violation, and works by keyboard and screen reader`, async (t) => {
    const page = await newHost(site, t, { device, init: [axe.source] });
    const tag = `<dotclock-player id="player" click-to-play src="${site.put('a.gb', probe())}"></dotclock-player>`;
    await page.goto(hostPage(site, `<main><h1>Game</h1>${tag}</main>`, { style: '' }));
    const violations = () =>
      page.evaluate(async () =>
        (await axe.run()).violations.flatMap(({ id, nodes }) =>
          nodes.map(({ html }) => `${id}: ${html}`),
        ),
      );
    await untilStatus(page, 'ready');
    assert.deepEqual(await violations(), []);
    const moves = await page.evaluate(
      () => getComputedStyle(part('.play')).animationName !== 'none',
    );
    assert.equal(moves, !device);

    const stops = [];
    while (stops.at(-1) !== 'Play' && stops.length < 9) {
      await page.keyboard.press('Tab');
      stops.push(await page.evaluate(() => part(':focus').ariaLabel ?? part(':focus').textContent));
    }
    assert.deepEqual(stops, ['Mute', 'Fullscreen', 'a.gb', 'Play']);
    await page.keyboard.press('Enter');
    await untilStatus(page, 'playing');
    await page.evaluate(() => part('[data-direction=left]').click());
    await until(page, () => player.batterySave.status === 'stored');
    assert.equal(await page.evaluate(() => peek('saved')), BUTTON.left);
    assert.deepEqual(await violations(), []);
  });
}
