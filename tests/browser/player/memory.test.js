import assert from 'node:assert/strict';
import { test } from 'node:test';
import { demoRom } from '../../demo-status.js';
import { useSite } from '../support/browser.js';
import { openPlayer, until } from './host.js';
import { probe } from './probe.js';

const site = useSite({ args: ['--autoplay-policy=no-user-gesture-required'] });

/** Bytes by function, for the player's own scripts and whatever they call. */
function allocations(node, inPlayer = false, found = {}) {
  const { url, functionName } = node.callFrame;
  // The browser makes an event for each request for an early frame, and here the sound runs out.
  if (functionName.endsWith('onmessage')) return found;
  const inside = inPlayer || url.startsWith(site.url);
  if (inside && node.selfSize) found[functionName] = (found[functionName] ?? 0) + node.selfSize;
  for (const child of node.children) allocations(child, inside, found);
  return found;
}

test('steady play, with sound and rewind, makes no object for a frame', async (t) => {
  const frames = 1000;
  const device = { viewport: { width: 240, height: 320 } };
  const page = await openPlayer(site, t, { rom: demoRom, device });
  await page.evaluate(() => player.configure({ muted: false }));
  await until(page, () => {
    refresh();
    player.audioStats().then((stats) => Object.assign(window, { stats }));
    return window.stats?.received;
  });
  await page.evaluate(() => refresh(4000));
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.startSampling', {
    samplingInterval: 64,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await page.evaluate((count) => refresh(count), frames);
  const found = allocations((await session.send('HeapProfiler.stopSampling')).profile.head);
  const perFrame = Object.values(found).reduce((sum, bytes) => sum + bytes, 0) / frames;
  t.diagnostic(`${perFrame.toFixed(0)} bytes a frame ${JSON.stringify(found)}`);
  // V8 boxes a fraction that crosses a call it has not inlined: 12 bytes each, and no object.
  assert(perFrame < 48, JSON.stringify(found));
});

function watchCoreMemory() {
  for (const name of ['instantiate', 'instantiateStreaming']) {
    const instantiate = WebAssembly[name];
    WebAssembly[name] = async (...args) => {
      const result = await instantiate(...args);
      window.coreMemory ??= (result.instance ?? result).exports.memory;
      return result;
    };
  }
}

test('memory is flat over 200 changes of game, and an 8 MiB ROM fits in 64 MB', async (t) => {
  const page = await openPlayer(site, t, { rom: probe({ type: 0x19 }), init: [watchCoreMemory] });
  const sizes = await page.evaluate(async () => {
    const { rom } = player.game;
    async function sizeAfter(changes, bytesOf) {
      for (let i = 0; i < changes; i++) {
        const bytes = new Uint8Array(bytesOf(i));
        bytes.set(rom);
        await player.load(bytes, { scratch: true });
        refresh(2);
      }
      return coreMemory.buffer.byteLength;
    }
    const small = (i) => 0x8000 << (i % 4);
    return [
      // The heap's free blocks take some twenty changes to settle.
      await sizeAfter(40, small),
      await sizeAfter(200, small),
      await sizeAfter(1, () => 8 << 20),
    ];
  });
  t.diagnostic(`WebAssembly memory: ${sizes.join(', ')} bytes`);
  assert.equal(sizes[1], sizes[0]);
  assert(sizes[2] <= 64e6, `${sizes[2]} bytes`);
});
