import assert from 'node:assert/strict';
import { test } from 'node:test';
import { COLOR_PALETTES, GameBoy } from '../../js/engine/index.js';
import { cartridge } from './support/cartridge.js';

/** Shade 1 of the background, OBP0 and OBP1, in 15 bits. */
const SHADE_1 = {
  auto: [0x1bef, 0x421f, 0x421f],
  brown: [0x32bf, 0x32bf, 0x32bf],
  red: [0x421f, 0x1bef, 0x7e8c],
  'dark-brown': [0x4279, 0x32bf, 0x32bf],
  blue: [0x7e8c, 0x421f, 0x1bef],
  'dark-blue': [0x6e31, 0x421f, 0x32bf],
  grey: [0x5294, 0x5294, 0x5294],
  pastel: [0x4a5f, 0x4a5f, 0x4a5f],
  orange: [0x03ff, 0x03ff, 0x03ff],
  yellow: [0x03ff, 0x7e8c, 0x1bef],
  green: [0x03ea, 0x03ea, 0x03ea],
  'dark-green': [0x1bef, 0x421f, 0x421f],
  inverted: [0x4200, 0x4200, 0x4200],
};

/** All in shade 1: an object of each palette at the top left, then the background. */
const shadeOne = (header) =>
  cartridge(
    `write $ff40, 0
     ld hl,$fe00
     xor a
   clear:
     ld [hl],a
     inc l
     jr nz,clear
     write $8200, $ff
     write $fe00, 16
     write $fe01, 8
     write $fe02, $20
     write $fe04, 16
     write $fe05, 16
     write $fe06, $20
     write $fe07, $10
     write $ff47, $55
     write $ff48, $55
     write $ff49, $55
     write $ff40, $93
   forever:
     jr forever`,
    header,
  );

function colors(gb) {
  gb.runFrames(4);
  const pixels = gb.pixels();
  return [20, 0, 8].map(
    (x) =>
      (pixels[4 * x] >> 3) | ((pixels[4 * x + 1] >> 3) << 5) | ((pixels[4 * x + 2] >> 3) << 10),
  );
}

for (const reference of [false, true]) {
  test(`a Color draws a monochrome game in each palette${reference ? ', in reference mode' : ''}`, async () => {
    const gb = await GameBoy.create(shadeOne(), { model: 'cgb', reference });
    assert.deepEqual(COLOR_PALETTES, Object.keys(SHADE_1));
    for (const name of [...COLOR_PALETTES, 'auto']) {
      gb.setColorPalette(name);
      assert.deepEqual(colors(gb), SHADE_1[name], name);
    }
    assert.throws(() => gb.setColorPalette('mauve'), /must be one of auto, brown/);
  });
}

test('the palette is no part of a state, and outlasts a reset and a load', async () => {
  const [plain, blue] = await Promise.all(
    [0, 1].map(() => GameBoy.create(shadeOne(), { model: 'cgb' })),
  );
  blue.setColorPalette('blue');
  for (const gb of [plain, blue]) gb.runFrames(5);
  plain.loadState(blue.saveState());
  assert.deepEqual(colors(plain), SHADE_1.auto);
  blue.loadState(plain.saveState());
  assert.deepEqual(colors(blue), SHADE_1.blue);
  blue.reset();
  assert.deepEqual(colors(blue), SHADE_1.blue);
});

test('Color games and other models keep their colours', async () => {
  for (const [model, color] of [
    ['cgb', true],
    ['dmg', false],
    ['sgb', false],
  ]) {
    const gb = await GameBoy.create(shadeOne({ color }), { model });
    const before = colors(gb);
    gb.setColorPalette('inverted');
    assert.deepEqual(colors(gb), before, model);
  }
});
