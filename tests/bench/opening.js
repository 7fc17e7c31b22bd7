// npm run bench:opening [-- --rounds N --requests ROM]: seconds from a link to a game's first frame on
// a slow phone line, for the page, an export and embeds. docs/performance.md gives the method.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { siteFiles } from '../../js/cli/site.js';
import { pageForGame } from '../../js/player/export-page.js';
import { launchOptions, PHONE, SITE, serve } from '../browser/support/browser.js';
import { needsRoms, romPath } from '../js/support/test-roms.js';

const GAME = 'homebrew/libbet.gb';
/** Milliseconds, and bytes a second. */
const LINE = { offline: false, latency: 150, downloadThroughput: 200e3, uploadThroughput: 90e3 };
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};
const EMBED = `<link rel="icon" href="data:,"><script type="module" src="dotclock-player.js"></script>
  <dotclock-player src="game.gb"></dotclock-player>`;
const WAYS = {
  link: 'index.html?rom=game.gb',
  export: 'export.html',
  embed: 'embed.html',
  'embed with dotclock-start.js': 'embed-start.html',
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, requests: { type: 'boolean' } },
});

function chooseGame() {
  if (positionals.length) return path.resolve(process.env.INIT_CWD ?? '', positionals[0]);
  return needsRoms(GAME).skip ? path.join(SITE, 'demo.gb') : romPath(GAME);
}

async function compressingHost() {
  const files = siteFiles();
  const index = files.get('index.html').toString();
  files.set('game.gb', fs.readFileSync(chooseGame()));
  files.set('export.html', pageForGame(index, 'game.gb', { title: 'Game' }));
  files.set('embed.html', EMBED);
  files.set('embed-start.html', `<script defer src="dotclock-start.js"></script>${EMBED}`);
  const host = await serve();
  for (const [name, bytes] of files) {
    host.put(name, gzipSync(bytes), {
      'content-type': TYPES[path.extname(name)] ?? 'application/octet-stream',
      'content-encoding': 'gzip',
      'cache-control': 'no-store',
    });
  }
  return host;
}

/** Runs in the page. */
function timesOnceRunning() {
  if (!(document.querySelector('dotclock-player')?.gameBoy?.registers().pc > 0x100)) return null;
  const requests = performance.getEntriesByType('resource').map((entry) => ({
    file: entry.name.split('/').pop(),
    asked: Math.round(entry.startTime),
    arrived: Math.round(entry.responseEnd),
    bytes: entry.encodedBodySize,
  }));
  const paint = performance.getEntriesByName('first-paint')[0]?.startTime;
  return { frame: performance.now(), paint, requests };
}

async function open(browser, address) {
  const page = await browser.newPage({ ...PHONE, serviceWorkers: 'block' });
  const session = await page.context().newCDPSession(page);
  await session.send('Network.enable');
  await session.send('Network.emulateNetworkConditions', LINE);
  await page.goto(address, { waitUntil: 'commit' });
  const times = await (await page.waitForFunction(timesOnceRunning)).jsonValue();
  await page.context().close();
  return times;
}

const host = await compressingHost();
const browser = await chromium.launch(
  launchOptions(['--autoplay-policy=no-user-gesture-required']),
);
const seconds = (ms) => (ms / 1000).toFixed(2);
for (const [way, address] of Object.entries(WAYS)) {
  const runs = [];
  while (runs.length < Number(values.rounds)) runs.push(await open(browser, host.url + address));
  const [best] = runs.sort((a, b) => a.frame - b.frame);
  console.log(`${way}: first frame ${seconds(best.frame)} s, first paint ${seconds(best.paint)} s`);
  if (values.requests) console.table(best.requests);
}
await browser.close();
host.close();
