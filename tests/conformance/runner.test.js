// The runner itself, on cartridges of our own: each rule can pass, and can fail.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GameBoy } from 'dotclock';
import { encodePng, paint } from '../../js/cli/pictures.js';
import { cartridge } from '../js/support/cartridge.js';
import { workspace } from '../js/support/cli.js';
import { readCases, surprises } from './cases.js';
import { Twins } from './judge.js';
import { judgeAll } from './workers.js';

const program = (source) => cartridge(`${source} \n idle: jr idle`);
const plain = (colour) => encodePng(paint(160, 144, () => colour));

const FILES = {
  'fibonacci.gb': program('ld bc,$0305 \n ld de,$080d \n ld hl,$1522 \n ld b,b'),
  'black.gb': program('write $ff47, $ff \n ld b,b'),
  'bytes/good.gb': program('write $ff47, 1'),
  'bytes/deep/bad.gb': program('write $ff47, 2'),
  'bytes/pictured.gb': program(''),
  'black.png': plain([0, 0, 0]),
  'grey.png': plain([85, 85, 85]),
  'green.png': plain([8, 24, 32]),
  'named/black_dmg08_out1_cgb04c_out2.gb': program('write $ff47, $ff'),
  'named/black_dmg08_out2.gb': program('write $ff47, $ff'),
  'named/beep_dmg08_cgb04c_outaudio1.gb': program('write $ff17, $f0 \n write $ff19, $87'),
  'named/quiet_dmg08_outaudio1.gb': program('write $ff26, 0'),
  'named/other_cgb04c_out1.gb': program(''),
  'digits/1.png': encodePng(paint(8, 8, () => [0, 0, 0])),
  'digits/2.png': encodePng(paint(8, 8, () => [85, 85, 85])),
  'named.tsv': `suite rom model frames rule expect
a fibonacci.gb dmg 5 locked
a black.gb dmg 5 locked
b named/ dmg 5 corner digits/
c named/ dmg 5 audible`.replaceAll(' ', '\t'),
  'cases.tsv': `suite rom model frames rule expect
a fibonacci.gb dmg 5 fibonacci
a black.gb dmg 5 fibonacci
b black.gb dmg 5 screen grey.png|black.png
b black.gb dmg 5 screen grey.png
b black.gb dmg 5 shape grey.png
b black.gb dmg 5 still green.png
b black.gb dmg 5 still grey.png
b absent.gb dmg 5 screen grey.png
b bytes/pictured.gb dmg 5 screen absent.png
c bytes/ dmg 5 byte ff47=01!02`.replaceAll(' ', '\t'),
};

test('each rule gives its verdict, and missing files are counted', async (t) => {
  const { at } = workspace(t, FILES);
  const { cases, missing } = readCases(at('.'), at('cases.tsv'));
  assert.deepEqual(
    missing.map(({ rom }) => rom),
    ['absent.gb', 'bytes/pictured.gb'],
  );
  const results = await judgeAll(cases, { romFolder: at('.'), reference: true });
  const differ = '23040 pixels differ';
  assert.deepEqual(
    results.map(({ failure }) => failure),
    ['', 'BCDEHL = 00 13 00 d8 01 4d', '', differ, '', '', differ, '[ff47] = 02', ''],
  );
  assert(results.every(({ divergence }) => divergence === ''));
});

test("a test's name gives its result for each model", async (t) => {
  const { at } = workspace(t, FILES);
  const { cases } = readCases(at('.'), at('named.tsv'));
  for (const reference of [false, true]) {
    const results = await judgeAll(cases, { romFolder: at('.'), reference });
    assert.deepEqual(
      results.map(({ failure }) => failure),
      ['', 'BCDEHL = 00 13 00 d8 01 4d', '', 'wrong value shown', '', 'silence'],
    );
  }
});

test('machines that differ in picture or in sound are told apart', async () => {
  const create = (rom) => GameBoy.create(rom, { sampleRate: 48000 });
  const beep = program('write $ff17, $f0 \n write $ff19, $87');
  for (const [other, what] of [
    [FILES['black.gb'], /^pixels/],
    [beep, /^sound/],
  ]) {
    const twins = new Twins(await create(program('')), await create(other));
    twins.runFrames(3);
    assert.match(twins.divergence, what);
  }
});

test('a regression, a stale entry and a divergence are each a surprise', () => {
  const results = [
    { name: 'passes', failure: '' },
    { name: 'known', failure: 'wrong' },
    { name: 'broke', failure: 'wrong' },
    { name: 'mended', failure: '' },
    { name: 'shortcut', failure: '', divergence: 'sound in frame 3' },
  ];
  assert.deepEqual(surprises(results, new Set(['known', 'mended'])), [
    'regression: broke: wrong',
    'passes, but is listed as failing: mended',
    'differs from the reference mode: shortcut: sound in frame 3',
  ]);
});
