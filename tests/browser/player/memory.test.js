import assert from 'node:assert/strict';
import { test } from 'node:test';
import { demoRom } from '../../demo-status.js';
import { useSite } from '../support/browser.js';
import { openPlayer, untilAudioStat } from './host.js';
import { probe } from './probe.js';

// V8's optimisers remove some objects, at a time of their own choosing. Without them all are seen.
const site = useSite({
  args: ['--autoplay-policy=no-user-gesture-required', '--js-flags=--max-opt=1'],
});

/** V8 boxes a fraction in this many bytes. Any object with a field, array or closure is larger. */
const BOXED_NUMBER_BYTES = 12;
const FRAMES = 1000;

/** Function names by node, for the player's own scripts and whatever they call. */
function playerNodes(node, inPlayer = false, found = new Map()) {
  const { url, functionName } = node.callFrame;
  // The browser makes an event for each request for an early frame, and here the sound runs out.
  if (functionName.endsWith('onmessage')) return found;
  const inside = inPlayer || url.startsWith(site.url);
  if (inside) found.set(node.id, functionName);
  for (const child of node.children) playerNodes(child, inside, found);
  return found;
}

/** How many objects the player makes in FRAMES refreshes: in all, and by function. */
async function countObjects(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.startSampling', {
    samplingInterval: 1,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await page.evaluate((count) => refresh(count), FRAMES);
  const { profile } = await session.send('HeapProfiler.stopSampling');
  const names = playerNodes(profile.head);
  const makers = profile.samples
    .filter(({ nodeId, size }) => names.has(nodeId) && size > BOXED_NUMBER_BYTES)
    .map(({ nodeId }) => names.get(nodeId));
  const byFunction = {};
  for (const name of makers) byFunction[name] = (byFunction[name] ?? 0) + 1;
  return { total: makers.length, report: JSON.stringify(byFunction) };
}

test('steady play, with sound and rewind, makes no object for a frame', async (t) => {
  const device = { viewport: { width: 240, height: 320 } };
  const page = await openPlayer(site, t, { rom: demoRom, device });
  await page.evaluate(() => player.configure({ muted: false }));
  // Sound that runs low asks for frames by the real clock, which the display's must stay ahead of.
  await page.evaluate(() => refresh(1, 1e-3));
  await untilAudioStat(page, 'received', 0, () => refresh());
  await page.evaluate((count) => refresh(count), FRAMES);

  const steady = await countObjects(page);
  t.diagnostic(`${steady.total} objects in ${FRAMES} frames ${steady.report}`);
  // The search for a gamepad costs two objects in 31 frames.
  assert(steady.total < FRAMES / 5, steady.report);

  await page.evaluate(() => {
    player.addFrameHook((gameBoy) => {
      window.smallObject = { gameBoy };
    });
  });
  const hooked = await countObjects(page);
  assert(hooked.total > 0.9 * FRAMES, `one object a frame went unseen: ${hooked.report}`);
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
