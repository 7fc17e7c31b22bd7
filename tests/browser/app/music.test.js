import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { makeLink } from '../../../js/app/share/make-link.js';
import { loadCore } from '../../../js/engine/core.js';
import { musicFile, TRACK } from '../../js/support/music-file.js';
import { SITE, useSite } from '../support/browser.js';
import { AUTOPLAY, button, drop, fromMenu, notice, peekBecomes, until, WINDOW } from './support.js';

const site = useSite({ args: AUTOPLAY });
const started = (page) => until(page, () => window.player?.gameBoy);

test('a link plays its track, and the panel and the buttons choose another', async (t) => {
  const page = await site.newPage(t, WINDOW);
  const rom = site.put('tunes.gbs', musicFile({ title: '<b>Tunes' }));
  await page.goto(`${site.url}?rom=${rom}&track=2`);
  await notice(page, '<b>Tunes, A. Composer').waitFor();
  await peekBecomes(page, TRACK, 1);
  await fromMenu(page, 'Tracks');
  await button(page, 'Play track 3').click();
  await peekBecomes(page, TRACK, 2);
  await page.keyboard.down('ArrowRight');
  await peekBecomes(page, TRACK, 0);
});

test('a link can carry the file and its track', async (t) => {
  const page = await site.newPage(t, WINDOW);
  await loadCore();
  await page.goto(makeLink(site.url, { rom: musicFile(), track: '3' }));
  await started(page);
  await peekBecomes(page, TRACK, 2);
});

test('the single file has the side module inside it', async (t) => {
  const page = await site.newPage(t, WINDOW);
  await page.goto(pathToFileURL(path.join(SITE, 'single-file.html')).href);
  await page.locator('#welcome').waitFor();
  await drop(page, { 'tunes.gbs': musicFile({ first: 2 }) });
  await until(page, () => player.gameBoy?.cartridge.track === 2);
});

test('the side module is kept for use offline', () => {
  const worker = fs.readFileSync(path.join(SITE, 'service-worker.js'), 'utf8');
  assert.match(worker, /assets\/rare-mappers-\w+\.wasm/);
});
