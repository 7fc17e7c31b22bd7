import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Ghosting } from '../../../js/player/video/ghosting.js';
import { Smoother } from '../../../js/player/video/smoothing.js';

const WHITE = -1;
const BLACK = 0xff000000 | 0;
const SIDE = 12;

const draw = (side, colorAt) =>
  Int32Array.from({ length: side * side }, (_, i) => colorAt(i % side, Math.floor(i / side)));

function smooth(source) {
  const smoother = new Smoother({ width: SIDE, height: SIDE });
  smoother.enlarge(source);
  return smoother.pixels;
}

test('smoothing turns a staircase into a straight edge', () => {
  for (const run of [1, 2]) {
    const pixels = smooth(draw(SIDE, (x, y) => (x < run * y ? BLACK : WHITE)));
    const blackInRow = (y) =>
      pixels.subarray(y * 48, y * 48 + 48).reduce((sum, pixel) => sum + 1 - (pixel & 255) / 255, 0);
    for (let y = 8; y < 18; y++)
      assert(Math.abs(blackInRow(y + 1) - blackInRow(y) - run) < 0.1, `1 in ${run}, row ${y}`);
  }
});

test('smoothing leaves a box its corners', () => {
  const inBox = (x, y) => (x >= 3 && x < 9 && y >= 4 && y < 8 ? BLACK : WHITE);
  assert.deepEqual(
    smooth(draw(SIDE, inBox)),
    draw(48, (x, y) => inBox(x >> 2, y >> 2)),
  );
});

test('smoothing favours no direction, and keeps a picture opaque', () => {
  const mirror = (pixels, side) => draw(side, (x, y) => pixels[y * side + side - 1 - x]);
  const transpose = (pixels, side) => draw(side, (x, y) => pixels[x * side + y]);
  const picture = fc.array(fc.constantFrom(BLACK, WHITE), { minLength: 144, maxLength: 144 });
  fc.assert(
    fc.property(picture, (list) => {
      const source = Int32Array.from(list);
      const result = smooth(source);
      assert(result.every((pixel) => pixel >>> 24 === 255));
      for (const turn of [mirror, transpose]) {
        const turned = turn(smooth(turn(source, SIDE)), 48);
        // Corners that overlap are mixed in another order, which rounds differently.
        assert(result.every((pixel, i) => Math.abs((pixel & 255) - (turned[i] & 255)) <= 2));
      }
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('a trail ends on the exact colour, and sooner on a Color', () => {
  const framesToClear = (monochrome) => {
    const target = Int32Array.of(BLACK);
    const panel = new Ghosting(target);
    target[0] = WHITE;
    let frames = 1;
    while (panel.step(monochrome)) frames++;
    assert.equal(panel.pixels[0], WHITE);
    return frames;
  };
  assert(framesToClear(false) > 2 && framesToClear(true) > framesToClear(false));
});
