// The page opens at once because little comes before its first frame.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { demoRom, demoStatus } from '../demo-status.js';
import { PHONE, SITE, useSite } from './support/browser.js';

const BUDGET = 160_000;
const site = useSite({ args: ['--autoplay-policy=no-user-gesture-required'] });

test('all that the page loads to play a game with a save is within 160 KB, gzipped', async (t) => {
  const rom = site.put('game.gb', demoRom);
  const page = await site.newPage(t, PHONE);
  await page.goto(`${site.url}?rom=${rom}`);
  await page.waitForFunction(`{
    const gb = document.querySelector('dotclock-player').gameBoy;
    gb && (${demoStatus})(gb).phase === 'title';
  }`);

  // The server's record, since the browser reports neither a worklet's script nor an icon.
  const sizes = [...new Set(site.requested)]
    .filter((name) => name !== '/game.gb')
    .map((name) => (name === '/' ? '/index.html' : name))
    .map((name) => [name, gzipSync(fs.readFileSync(path.join(SITE, name))).length])
    .sort((a, b) => b[1] - a[1]);
  const total = sizes.reduce((sum, [, size]) => sum + size, 0);
  t.diagnostic(
    `${total} bytes in ${sizes.length} files; the largest: ${sizes.slice(0, 4).join('; ')}`,
  );
  assert(sizes.some(([name]) => name.endsWith('.wasm')));
  assert(total <= BUDGET, `${total} bytes:\n${sizes.map((row) => row.join(' ')).join('\n')}`);
});
