import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { constants, deflateRawSync } from 'node:zlib';
import { GameBoy } from 'dotclock';
import { Inflater } from '../../../js/app/share/inflater.js';
import { makeLink } from '../../../js/app/share/make-link.js';
import { readLink } from '../../../js/app/share/read-link.js';
import { cartridge } from '../support/cartridge.js';
import { forgeLink, PAGE } from './support.js';

const rom = cartridge();
const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8').trim();
const refuses = (address, code) =>
  assert.rejects(readLink(address), { code }, address.slice(0, 99));

test('a version 1 link to a game still opens', async () => {
  const { rom: game, ...rest } = await readLink(fixture('game-1.txt'));
  assert.deepEqual(rest, { name: 'Zähler', model: 'mgb', palette: 'amber' });
  const gb = await GameBoy.create(game);
  gb.runFrames(10);
  assert.equal(gb.peek(0xc000), 10);
  gb.dispose();
});

test('version 1 links to a moment still give back their state, byte for byte', async () => {
  const { rom: game } = await readLink(fixture('game-1.txt'));
  const embedded = await readLink(fixture('moment-1.txt'));
  const hosted = await readLink(fixture('hosted-moment-1.txt'));
  assert.deepEqual(embedded.rom, game);
  assert.deepEqual([hosted.url, hosted.patch], [`${PAGE}counter.gb`, `${PAGE}fix.ips`]);
  for (const { model, state } of [embedded, hosted]) {
    assert.equal(model, 'mgb');
    const digest = createHash('sha1').update(state).digest('hex');
    assert.equal(digest, '2b4f468d21f29f7c637ad2f2bd4dffacb4fdc5c1');
  }
});

test('a moment of a simple game fits a QR code, in spite of the noise in its RAM', async () => {
  for (const model of ['dmg', 'cgb']) {
    const gb = await GameBoy.create(cartridge('write $d000, $d3 \n idle: jr idle'), { model });
    gb.runFrames(3);
    const link = { url: 'game.gb', state: gb.saveState({ sound: false, bess: false }) };
    gb.dispose();
    const address = makeLink(PAGE, link);
    assert(address.length < 2953, `${model}: ${address.length}`);
    assert.deepEqual(await readLink(address), link);
  }
});

test('a link to a hosted game is a readable query that replaces the one before', async () => {
  const link = { url: 'https://a.example/my game.zip?v=1&x=(2)', model: 'dmg', palette: 'amber' };
  const address = makeLink(`${PAGE}?rom=old#play=1`, link);
  const query = 'rom=https://a.example/my%20game.zip%3Fv%3D1%26x%3D%282%29&model=dmg&palette=amber';
  assert.equal(address, `${PAGE}?${query}`);
  assert.deepEqual(await readLink(address), link);
});

test('a game beside the page is named without the site', () => {
  assert.equal(
    makeLink(`${PAGE}index.html`, { url: `${PAGE}a/b.gb` }),
    `${PAGE}index.html?rom=a/b.gb`,
  );
  assert.equal(makeLink(PAGE, { url: `${PAGE}a:b.gb` }), `${PAGE}?rom=${PAGE}a:b.gb`);
});

test('an address that names no game asks for nothing', async () => {
  for (const end of ['', '#', '#privacy', '?utm_source=x']) {
    assert.deepEqual(await readLink(PAGE + end), {});
  }
});

test('a link that is cut anywhere after its # says so', async () => {
  const address = makeLink(PAGE, { rom });
  for (let length = PAGE.length + 2; length < address.length; length++) {
    await refuses(address.slice(0, length), 'link-cut-off');
  }
  for (const ellipsis of ['...', '…'])
    await refuses(address.slice(0, -30) + ellipsis, 'link-cut-off');
  await refuses(`${PAGE}?rom=`, 'link-cut-off');
  await assert.rejects(
    readLink(`${PAGE}#play=1.200.${'A'.repeat(50)}`),
    /cut off: 25% of it arrived/,
  );
});

test('a link survives wrapped lines, tracking parameters and punctuation after it', async () => {
  const address = makeLink(PAGE, { rom });
  for (const changed of [
    `${address}).`,
    `${address.slice(0, 70)}%0D%0A ${address.slice(70)}`,
    address.replace('#play=', '?fbclid=1#play%3D'),
  ]) {
    assert.deepEqual(await readLink(changed), { rom });
  }
});

test('a newer version, and wrong values, are refused by name', async () => {
  await refuses(`${PAGE}#play=3.whatever`, 'link-too-new');
  await refuses(`${PAGE}#play=0.4.AAAA`, 'link-damaged');
  await refuses(`${PAGE}?rom=a.gb&model=nes`, 'unknown-model');
  await refuses(`${PAGE}?rom=a.gb&palette=red`, 'link-bad-palette');
  await refuses(`${PAGE}?patch=a.ips`, 'link-no-rom');
  const sizes = { rom: rom.length, state: 0 };
  await refuses(forgeLink({ ...sizes, model: 7 }, rom), 'link-damaged');
  await refuses(forgeLink({ ...sizes, url: 'a.gb' }, rom), 'link-damaged');
  await refuses(forgeLink(sizes, rom, Uint8Array.of(0)), 'link-damaged');
  await refuses(forgeLink({ ...sizes, noise: [0, 2 ** 40] }, rom), 'link-damaged');
  await refuses(forgeLink(sizes, rom.subarray(1)), 'link-damaged');
});

test('a link cannot name a save or a setting, and its name is plain and short', async () => {
  const extras = { saveId: 'bank', scratch: false, volume: 0, name: `a\u202e\n${'b'.repeat(999)}` };
  const link = await readLink(forgeLink({ ...extras, rom: rom.length, state: 0 }, rom));
  assert.deepEqual(link, { rom, name: `a${'b'.repeat(119)}` });
  assert.deepEqual(await readLink(`${PAGE}?rom=a&save-id=b&saveId=b&state=c`), { url: 'a' });
});

test('sizes past the limits are refused from the header alone', async () => {
  await refuses(forgeLink({ rom: (8 << 20) + 1, state: 0 }), 'link-too-large');
  await refuses(forgeLink({ rom: 1, state: 2 ** 40 }), 'link-too-large');
  await refuses(`${PAGE}#play=1.99999999.AAAA`, 'link-too-large');
  const large = createHash('shake128', { outputLength: 1_510_000 }).digest();
  assert.throws(() => makeLink(PAGE, { rom: large }), { code: 'link-too-large' });
});

test('the largest ROM fits if it packs well', async () => {
  const largest = cartridge(undefined, { type: 0x19, romSize: 8 });
  const link = await readLink(makeLink(PAGE, { rom: largest }));
  assert(Buffer.from(largest).equals(link.rom));
});

test('data beyond what the header declares is refused without being unpacked', () => {
  // Four megabytes of zeros, and then what no decoder accepts.
  const start = deflateRawSync(Buffer.alloc(4 << 20), { finishFlush: constants.Z_FULL_FLUSH });
  const packed = Buffer.concat([start, Buffer.alloc(16, 0xff)]);
  const inflater = new Inflater(packed);
  inflater.read(1000);
  assert.equal(inflater.hasMore(), true);
  assert.throws(() => inflater.read(4 << 20), /invalid block type/);
});

test('a version 2 link still gives back its replay, and only a replay needs that version', async () => {
  const link = await readLink(fixture('bug-2.txt'));
  assert.deepEqual(link.replay, {
    ticks: 2247264,
    inputs: [
      [0, 0, 1, 0],
      [561792, 0, 0, 0],
      [1123584, 0, 1, 0],
      [1685376, 0, 0, 0],
    ],
    cheats: [],
    files: [],
    checksum: 1776338850,
  });
  assert.deepEqual(await readLink(makeLink(PAGE, link)), link);
  assert.match(makeLink(PAGE, { ...link, replay: undefined }), /#play=1\./);
});

test('a replay that is out of bounds is refused, and version 1 ignores one', async () => {
  const good = { ticks: 9, inputs: [[1, 0, 1, 0]], cheats: [], files: [], checksum: 0 };
  const forge = (replay) => forgeLink({ url: 'a.gb', rom: 0, state: 1, replay }, Uint8Array.of(0));
  const forge2 = (replay) => forge(replay).replace('play=1', 'play=2');
  assert.deepEqual((await readLink(forge2(good))).replay, good);
  assert.equal((await readLink(forge(good))).replay, undefined);
  await refuses(forge2(undefined), 'link-damaged');
  for (const change of [
    { ticks: 120 * 2 ** 23 + 1 },
    { ticks: 0 },
    { inputs: [[1, 4, 1, 0]] },
    {
      inputs: [
        [2, 0, 1, 0],
        [1, 0, 0, 0],
      ],
    },
    { inputs: ['1234'] },
    { files: 'a.sym' },
    { cheats: [1] },
    { mapper: {} },
  ]) {
    await refuses(forge2({ ...good, ...change }), 'link-damaged');
  }
});
