// Saves, clocks, states and ROMs as other programs write and read them.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { applyPatch, describeRom, GameBoy, identifyFile, stateModel } from 'dotclock';
import { rzip } from './support/archives.js';
import { cartridge } from './support/cartridge.js';
import { workspace } from './support/cli.js';
import { needsRoms, romPath } from './support/test-roms.js';

const TYPES = { mbc2: 0x06, mbc3: 0x10, mbc5: 0x1b, huc3: 0xfe };
const RAM = Buffer.alloc(0x2000, 0x12);
const THEN = 0x6b28f805;
const DAY_300 = [5, 34, 12, 0x2c, 1]; // at 12:34:05
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const GAMBATTE_RTC = hex('000000006b28f805 01 2c 0c 22 05 00156ac4 01 2c 0c 22 05');

const romOf = (name) =>
  cartridge(undefined, { type: TYPES[name], ramSize: name === 'mbc2' ? 0 : 2 });
async function machine(t, rom, options) {
  const gb = await GameBoy.create(rom, options);
  t.after(() => gb.dispose());
  return gb;
}
const ramOf = (gb) => Buffer.from(gb.batterySave({ ramOnly: true }));
const clockOf = (gb) => [0, 4, 8, 12, 16].map((at) => gb.batterySave()[RAM.length + at]);

test("Gambatte's .rtc sets the clock and leaves RAM", async (t) => {
  const gb = await machine(t, romOf('mbc3'), { save: RAM });
  assert.equal(await identifyFile(GAMBATTE_RTC), 'save');
  assert.deepEqual(gb.cartridge.loadSave(GAMBATTE_RTC, { now: THEN + 10 }).codes, ['clock-only']);
  assert.deepEqual([clockOf(gb), ramOf(gb)], [[15, ...DAY_300.slice(1)], RAM]);
});

test("Gambatte's HuC3 .rtc sets the clock, unless its cells are no nibbles", async (t) => {
  const gb = await machine(t, romOf('huc3'), { save: RAM });
  const file = Buffer.concat([GAMBATTE_RTC.subarray(0, 8), Buffer.alloc(260)]);
  file[12 + 0x10] = 7;
  gb.cartridge.loadSave(file, { now: THEN + 120 });
  assert.deepEqual([gb.batterySave()[RAM.length + 8], ramOf(gb)], [9, RAM]);
  assert.throws(() => gb.cartridge.loadSave(file.fill(0xc4, 267)), { code: 'save-unrecognized' });
});

test("a fragment, another cartridge's clock or a compressed save replaces nothing", async (t) => {
  const gb = await machine(t, romOf('mbc5'), { save: RAM });
  for (const [file, code] of [
    [GAMBATTE_RTC, 'save-no-clock'],
    [Buffer.alloc(268), 'save-no-clock'],
    [Buffer.alloc(48, 1), 'save-too-small'],
    [Buffer.alloc(1, 1), 'save-too-small'],
    [rzip(RAM), 'save-compressed'],
  ]) {
    assert.throws(() => gb.cartridge.loadSave(file, { now: THEN }), { code });
  }
  assert.deepEqual(ramOf(gb), RAM);
});

test("a MiSTer save's clock is read", async (t) => {
  for (const padding of [0, 0xff]) {
    const gb = await machine(t, romOf('mbc3'));
    const record = Buffer.alloc(512, padding);
    record.writeUInt32LE(THEN);
    record.writeUInt32LE((300 << 17) | (12 << 12) | (34 << 6) | 4, 4);
    const file = Buffer.concat([RAM, record]);
    assert.equal(await identifyFile(file), 'save');
    assert.deepEqual(gb.cartridge.loadSave(file, { now: THEN + 1 }).codes, []);
    assert.deepEqual([clockOf(gb), ramOf(gb)], [DAY_300, RAM]);
  }
});

test('a save is exported in the layout of the emulator that will read it', async (t) => {
  const mbc2 = await machine(t, romOf('mbc2'), { save: Buffer.alloc(512, hex('f1f2')) });
  assert.deepEqual(Buffer.from(mbc2.batterySave({ emulator: 'mgba' })), Buffer.alloc(256, 0x21));

  const huc3 = await machine(t, romOf('huc3'));
  huc3.cartridge.advanceClock(3 * 86400 + 5 * 60);
  const record = huc3.batterySave({ emulator: 'sameboy', now: THEN }).subarray(RAM.length);
  assert.deepEqual(Buffer.from(record), hex('05f8286b00000000 0500 0300 0000 0000 00'));

  const mbc3 = await machine(t, romOf('mbc3'), { save: RAM });
  mbc3.cartridge.loadSave(GAMBATTE_RTC);
  const clockFile = (emulator) => mbc3.batterySave({ emulator, clockFile: true, now: THEN });
  assert.deepEqual(Buffer.from(mbc3.batterySave({ emulator: 'gambatte' })), RAM);
  assert.deepEqual(Buffer.from(clockFile('gambatte')), Buffer.from(GAMBATTE_RTC).fill(0, 13, 17));
  const zeroAt = Buffer.from(clockFile('gambatte-libretro')).readUInt32LE();
  assert.equal(THEN - zeroAt, ((300 * 24 + 12) * 60 + 34) * 60 + 5);
  assert.equal(clockFile('mgba'), null);
  assert.throws(() => clockFile('other'), { code: 'invalid-argument' });
});

function retroArchState(state) {
  const size = new Uint8Array(Uint32Array.of(state.length).buffer);
  const padding = Buffer.alloc(-state.length & 7);
  return Buffer.concat([
    Buffer.from('RASTATE\x01MEM '),
    size,
    state,
    padding,
    Buffer.from('END \0\0\0\0'),
  ]);
}

test("a BESS state loads from inside RetroArch's wrapper", async (t) => {
  const gb = await machine(t, cartridge('write $c000, 9 \n idle: jr idle'));
  gb.runFrames(1);
  const file = retroArchState(gb.saveState().fill(0, 0, 8));
  assert.deepEqual([await identifyFile(file), await stateModel(file)], ['state', 'dmg']);
  gb.reset();
  assert.throws(() => gb.loadState(rzip(file)), { code: 'state-compressed' });
  assert.throws(() => gb.loadState(file.subarray(0, 99)), { code: 'state-truncated' });
  gb.loadState(file);
  assert.equal(gb.peek(0xc000), 9);
});

test('a Super Game Boy state holds the greys before the game sends a palette', async (t) => {
  const gb = await machine(t, cartridge(undefined, { sgb: true }), { model: 'sgb' });
  const state = Buffer.from(gb.saveState());
  const palettes = state.lastIndexOf('SGB ') + 8 + 3 * 8;
  assert.equal(state.readUInt32LE(palettes), 32);
  assert.equal(state.readUInt16LE(state.readUInt32LE(palettes + 4)), 0x7fff);
});

test('a patch in another format is refused by its name', async () => {
  const xdelta = hex('d6c3c400 0005 0102');
  const refusal = { code: 'patch-unsupported', message: /xdelta/ };
  await assert.rejects(describeRom(xdelta), refusal);
  await assert.rejects(applyPatch(cartridge(), xdelta), refusal);
});

test('an IPS patch that writes over the ROM again and again is refused', async () => {
  const runs = Buffer.alloc(8 * 2000, hex('008000 0000 ffff 01'));
  const patch = Buffer.concat([Buffer.from('PATCH'), runs, Buffer.from('EOF')]);
  await assert.rejects(applyPatch(cartridge(), patch), { code: 'patch-damaged' });
});

test('a ROM may end after its header checksum', async (t) => {
  const rom = cartridge().slice(0, 0x14e);
  rom.set([0x3e, 9, 0xea, 0x00, 0xc0, 0x18, 0xfe]);
  rom.set([0xc3, 0, 0], 0x101);
  const gb = await machine(t, rom);
  gb.runFrames(1);
  assert.deepEqual([gb.peek(0xc000), gb.cartridge.info.romSize], [9, 0x14e]);
  await assert.rejects(describeRom(rom.subarray(0, 0x14d)), { code: 'rom-too-small' });
});

// Says MBC2, and selects bank 2 as only other mappers allow.
const mislabelled = cartridge('write $2000, 2 \n idle: jr idle', {
  type: 5,
  romSize: 1,
  ramSize: 2,
}).fill(2, 0x8000, 0x8001);

test('a doubtful mapper gets a note, and another can be chosen', async (t) => {
  const stated = await machine(t, mislabelled);
  const chosen = await machine(t, mislabelled, { mapper: 'mbc1' });
  for (const gb of [stated, chosen]) gb.runFrames(1);
  assert.deepEqual([stated.peek(0x4000), chosen.peek(0x4000)], [0, 2]);
  assert.match(stated.cartridge.info.notes.join(), /choose another mapper/);
  const { mapper, ramSize, notes } = chosen.cartridge.info;
  assert.deepEqual([mapper, ramSize, notes], ['MBC1', 0x2000, []]);
  assert.throws(() => chosen.loadState(stated.saveState()), { message: /another mapper/ });
  await assert.rejects(GameBoy.create(mislabelled, { mapper: 'MBC4' }), { code: 'unknown-mapper' });
});

for (const [name, mapper] of [
  ['reported/sierpinskiboy.cgb'],
  ['reported/cube-raider.cgb', 'MBC1'],
]) {
  test(`${name} draws a picture`, needsRoms(name), async (t) => {
    const gb = await machine(t, fs.readFileSync(romPath(name)), { mapper });
    gb.runFrames(400);
    assert.ok(new Set(new Uint32Array(gb.pixels().slice().buffer)).size > 1);
  });
}

test('the command line takes a mapper, compressed files and a script in UTF-16', async (t) => {
  const rom = romOf('mbc5');
  const gb = await machine(t, rom);
  const { dotclock } = workspace(t, {
    'game.gb': rom,
    'wrong.gb': mislabelled,
    'game.srm': rzip(RAM),
    'game.state': rzip(retroArchState(gb.saveState())),
    'input.txt': Buffer.from('\ufeff# démo\r\n0:start\r\n', 'utf16le'),
  });
  const files = ['--save', 'game.srm', '--state', 'game.state', '--input-file', 'input.txt'];
  const { code, err } = await dotclock('run', 'game.gb', '--frames', '1', ...files);
  assert.deepEqual([code, err], [0, '']);
  const { out } = await dotclock(
    'run',
    'wrong.gb',
    '--frames',
    '1',
    '--mapper',
    'mbc1',
    '--peek',
    '4000',
  );
  assert.match(out, /"\$?4000": ?2/);
});
