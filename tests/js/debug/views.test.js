// The views of video memory, sound and registers, a pixel's origin, and the search of memory.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { demoRom } from '../../demo-status.js';
import { seededRandom } from '../support/random.js';
import { needsRoms, romPath } from '../support/test-roms.js';
import { attach, debugAssembly } from './support.js';

const rgbAt = (data, index) =>
  `#${Buffer.from(data.subarray(index * 4, index * 4 + 3))
    .toString('hex')
    .toUpperCase()}`;

/** Tile 1 has a top row of colour 1. It is in cell (2, 1), and is object 0 at (40, 30), by DMA. */
const SCENE = `
  wait: ldh a,[$ff44] \n cp 144 \n jr nz,wait
    write $ff40, 0
    ld hl,$8000
  clear: xor a \n ld [hl+],a \n bit 5,h \n jr z,clear
    ld hl,$c000
  clear_shadow: ld [hl+],a \n bit 0,h \n jr z,clear_shadow
    ld a,$ff
  draws: ld [$8010],a
    ld a,1
  places: ld [$9822],a
    ld [$c002],a
    write $c000, 46
    ld a,48
  moves: ld [$c001],a
    write $ff68, $82
    ld a,$1f
  colours: ldh [$ff69],a
    write $ff69, 0
    ld hl,code \n ld bc,$0880
  copy: ld a,[hl+] \n ldh [c],a \n inc c \n dec b \n jr nz,copy
    ld a,$c0 \n call $ff80
    write $ff40, $93
    write $ffff, 1
    ei
  idle: halt \n jr idle
  code: ldh [$ff46],a \n ld a,40 \n spin: dec a \n jr nz,spin \n ret
  org $40
  scrolls: ldh [$ff45],a \n reti`;

test('a pixel leads to the code that wrote its tile, cell, colour and object', async (t) => {
  const debug = await debugAssembly(t, SCENE, { color: true });
  debug.run(12);
  const { layer, background, rgb, ticks } = debug.views.pixel(17, 8);
  const writer = (place) => debug.lastWrite(place, { before: ticks }).at.symbol;
  assert.deepEqual([layer, rgb], ['background', '#FF0000']);
  assert.deepEqual([background.row, background.entry, background.colorPlace].map(writer), [
    'draws',
    'places',
    'colours',
  ]);
  const { object } = debug.views.pixel(41, 30);
  assert.deepEqual([object.index, writer(object.entry.address + 1)], [0, 'moves']);
  assert.equal(debug.views.pixel(41, 31).object, null);
});

test('tiles, maps, objects, palettes, registers and events show the scene', async (t) => {
  const debug = await debugAssembly(t, SCENE, { color: true });
  const { views } = debug;
  debug.run(12);
  assert.deepEqual([views.tiles().width, rgbAt(views.tiles().data, 8)], [256, '#AAAAAA']);
  assert.equal(rgbAt(views.map(0).data, 8 * 256 + 16), '#FF0000');
  assert.equal(views.mapCell(0, 2, 1).tile.address, 0x8010);
  const shown = views.objects().filter(({ onScreen }) => onScreen);
  assert.deepEqual(
    shown.map(({ x, y, picture }) => [x, y, picture.data[3], picture.data[35]]),
    [[40, 30, 255, 0]],
  );
  assert.deepEqual([views.palettes().length, views.palettes()[0].colors[1].value], [16, 0x1f]);
  const { fields } = views.io().find(({ name }) => name === 'LCDC');
  assert.equal(fields.map(({ text }) => text).join(), 'on,$9800,off,$8000,$9800,8x8,on,on');
  assert.deepEqual(
    views.frameEvents().map(({ name, line }) => [name, line]),
    [
      ['VBlank', 144],
      ['LYC', 144],
    ],
  );
});

for (const [game, model] of [
  ['the demo', 'cgb'],
  ['acid/dmg-acid2.gb', 'dmg'],
  ['acid/cgb-acid2.gbc', 'cgb'],
]) {
  const isDemo = game === 'the demo';
  test(
    `each pixel of ${game} is explained with the colour that it has`,
    isDemo ? {} : needsRoms(game),
    async (t) => {
      const debug = await attach(t, isDemo ? demoRom : fs.readFileSync(romPath(game)), [], {
        model,
      });
      debug.run(43);
      const [screen, random] = [debug.gameBoy.pixels().slice(), seededRandom(1)];
      for (let i = 0; i < 60; i++) {
        const [x, y] = [160, 144].map((size) => Math.floor(random() * size));
        assert.equal(debug.views.pixel(x, y).rgb, rgbAt(screen, y * 160 + x), `${x}, ${y}`);
      }
    },
  );
}

test('a muted channel is not heard, and the game does not notice', async (t) => {
  const tone = `write $ff26, 0 \n write $ff26, $80 \n write $ff24, $77 \n write $ff25, $20
    write $ff16, $80 \n write $ff17, $c0 \n write $ff18, $00 \n write $ff19, $87 \n idle: jr idle`;
  const [heard, muted] = await Promise.all(
    [0, 1].map(() => debugAssembly(t, tone, { sampleRate: 48000 })),
  );
  muted.views.mute(1);
  const loudness = ({ gameBoy }) => {
    gameBoy.runFrames(20);
    return Math.max(...gameBoy.takeAudio().slice(-1000));
  };
  assert(loudness(heard) > 0.02 && loudness(muted) < 0.001);
  assert.deepEqual(
    muted.gameBoy.saveState({ sound: false }),
    heard.gameBoy.saveState({ sound: false }),
  );
  const { on, left, right, volume, frequency } = muted.views.channels()[1];
  assert.deepEqual([on, left, right, volume, frequency], [true, true, false, 12, 512]);
  muted.detach();
  assert(loudness(muted) > 0.02);
});

test('a search finds the lives, and makes a cheat of them', async (t) => {
  const source = `write $ff70, 3 \n write $d456, 9 \n write $ffff, 1 \n ld hl,$d456
    loop: write $ff0f, 0 \n halt \n nop \n dec [hl] \n jr loop`;
  const debug = await debugAssembly(t, source, { color: true });
  const { gameBoy: gb, search } = debug;
  gb.runFrames(2);
  assert.equal(search.start(), 0x8000 + 127);
  assert(search.narrow('equal', gb.peek(0xd456)) > 1);
  gb.runFrames(2);
  assert.equal(search.narrow('changed-by', -2), 1);
  gb.runFrames(1);
  assert.equal(search.narrow('less'), 1);
  const codes = search.cheat(search.results()[0], 42);
  assert.deepEqual(codes, ['932A56D4']);
  gb.cheats.set(codes);
  gb.runFrames(2);
  assert.equal(gb.peek(0xd456), 42);
});
