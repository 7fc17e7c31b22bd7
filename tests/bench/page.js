// npm run bench:page [-- --seconds N --slowdown N ROM...]: the built page in Chromium, at phone size,
// with sound and rewind on. docs/performance.md gives the method.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { chromium } from 'playwright-core';
import { launchOptions, PHONE, SITE, serve } from '../browser/support/browser.js';
import { scriptedButtons } from '../js/support/play.js';
import { needsRoms, romPath } from '../js/support/test-roms.js';

const GAMES = ['tobutobugirl.gb', 'renegade-rush.gb', 'rebound.gbc'].map(
  (name) => `homebrew/${name}`,
);
const SCRIPT = Array.from({ length: 2400 }, (_, frame) => scriptedButtons(frame));
const WARM_UP_SECONDS = 5;
const FAST_FORWARD_SECONDS = 3;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '20' },
    slowdown: { type: 'string', default: '6' },
  },
});

function chooseGames() {
  if (positionals.length)
    return positionals.map((file) => path.resolve(process.env.INIT_CWD ?? '', file));
  return [path.join(SITE, 'demo.gb'), ...(needsRoms(...GAMES).skip ? [] : GAMES.map(romPath))];
}

/** Runs in the page: counts frames, and takes the game past its menus before it is timed. */
function playByScript(script) {
  window.framesRun = window.refreshes = 0;
  (function count() {
    refreshes++;
    requestAnimationFrame(count);
  })();
  for (const buttons of script.slice(0, -script.length / 2)) {
    player.gameBoy.setButtons(buttons);
    player.gameBoy.runFrame(false);
  }
  const rest = script.slice(-script.length / 2);
  player.addFrameHook((gameBoy) => gameBoy.setButtons(rest[framesRun++ % rest.length]));
  player.play();
}

async function measure(page, session, seconds) {
  async function sample() {
    const { metrics } = await session.send('Performance.getMetrics');
    const counts = await page.evaluate(async () => ({
      frames: framesRun,
      refreshes,
      now: performance.now(),
      ...(await player.audioStats()),
    }));
    return { ...counts, busy: metrics.find(({ name }) => name === 'TaskDuration').value };
  }
  const before = await sample();
  await sleep(seconds * 1000);
  const after = await sample();
  const frames = after.frames - before.frames;
  return {
    frameRate: (1000 * frames) / (after.now - before.now),
    refreshRate: (1000 * (after.refreshes - before.refreshes)) / (after.now - before.now),
    busyMs: (1000 * (after.busy - before.busy)) / frames,
    underruns: after.received > before.received ? after.underruns - before.underruns : 'no sound',
    overruns: after.overruns - before.overruns,
    peakMs: after.peakMs,
  };
}

async function benchmark(browser, site, file) {
  const page = await browser.newPage({ ...PHONE, serviceWorkers: 'block' });
  await page.goto(`${site.url}?rom=${site.put('bench.gb', fs.readFileSync(file))}`);
  await page.waitForFunction(() => /ready|playing/.test(window.player?.status));
  await page.evaluate(playByScript, SCRIPT);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  await session.send('Emulation.setCPUThrottlingRate', { rate: Number(values.slowdown) });
  await sleep(WARM_UP_SECONDS * 1000);
  const slowed = await measure(page, session, Number(values.seconds));

  await session.send('Emulation.setCPUThrottlingRate', { rate: 1 });
  const trueRate = await page.evaluate(() => {
    player.configure({ fastForwardSpeed: 1000 });
    player.hold(['fast-forward']);
    return player.gameBoy.frameRate;
  });
  const fast = await measure(page, session, FAST_FORWARD_SECONDS);
  await page.close();
  return {
    'frames a second': Number(slowed.frameRate.toFixed(1)),
    'display callbacks a second': Number(slowed.refreshRate.toFixed(1)),
    underruns: slowed.underruns,
    overruns: slowed.overruns,
    'most queued, ms': Math.round(slowed.peakMs),
    'main thread, ms a frame': Number(slowed.busyMs.toFixed(1)),
    'fast-forward, x (not slowed)': Math.round(fast.frameRate / trueRate),
  };
}

if (!fs.existsSync(path.join(SITE, 'index.html'))) throw new Error('Run `npm run build` first.');
const site = await serve();
const browser = await chromium.launch(
  launchOptions(['--autoplay-policy=no-user-gesture-required']),
);
try {
  const rows = {};
  for (const file of chooseGames())
    rows[path.basename(file)] = await benchmark(browser, site, file);
  console.log(
    `Chromium ${browser.version()}, CPU slowed ${values.slowdown}x, ${values.seconds} s a game`,
  );
  console.table(rows);
} finally {
  await browser.close();
  site.close();
}
