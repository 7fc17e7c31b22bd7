import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { GameBoy, identifyFile, parseCheats, readCheatFile } from 'dotclock';
import { cartridge } from './support/cartridge.js';

const SAMPLE = fs.readFileSync(new URL('fixtures/sample.cht', import.meta.url), 'utf8');

// Keeps copying the operand at $0151 to $C000.
const rom = cartridge('loop: write $c000, 3 \n jr loop');

test('codes are switched on and off, and a state neither brings nor takes them', async () => {
  const gb = await GameBoy.create(rom);
  const before = gb.saveState();
  gb.cheats.set(['63151f', '0142 01c0']);
  assert.deepEqual(gb.cheats.codes, ['631-51F', '014201C0']);
  gb.loadState(before);
  gb.runFrames(2);
  assert.deepEqual([gb.peek(0xc000), gb.peek(0xc001)], [0x63, 0x42]);
  const cheating = gb.saveState();
  gb.cheats.set([]);
  gb.loadState(cheating);
  gb.runFrames(1);
  assert.deepEqual([gb.peek(0xc000), gb.cheats.codes], [3, []]);
  gb.dispose();
});

test('a bad code is named with the reason, and leaves the codes as they were', async () => {
  const gb = await GameBoy.create(rom);
  gb.cheats.set('631-51F');
  assert.throws(() => gb.cheats.set('014201C0 + 12\x1b4-56'), {
    code: 'cheat-character',
    message: /^“12\?4-56”: .*digits/,
  });
  assert.equal(gb.peek(0x151), 0x63);
  await assert.rejects(parseCheats('1234567'), { code: 'cheat-length' });
  await assert.rejects(parseCheats(7), { code: 'invalid-argument' });
  gb.dispose();
});

const WINDOWS_1252 = { '’': '\x92', '“': '\x93', '”': '\x94' };
const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) =>
    Buffer.from(
      text.replace(/[’“”]/g, (mark) => WINDOWS_1252[mark]),
      'latin1',
    ),
};

for (const [name, encode] of Object.entries(ENCODINGS)) {
  test(`a .cht file in ${name} reads the same with any line ending`, async () => {
    for (const ending of ['\n', '\r\n', '\r']) {
      const file = encode(SAMPLE.replaceAll('\n', ending));
      assert.equal(await identifyFile(file), 'cheats');
      const { cheats, refused } = await readCheatFile(file);
      assert.deepEqual(cheats, [
        { name: 'Infinite lives', code: '010938CD', enabled: false },
        { name: 'Pokémon’s “moon” jump', code: '00A-17B-C49+3E1-50F', enabled: true },
        { name: 'Max money', code: '019947D3+019948D3', enabled: false },
      ]);
      assert.deepEqual(
        refused.map((cheat) => cheat.name),
        ['Start on any level'],
      );
    }
  });
}

test('another file is not read as cheats', async () => {
  await assert.rejects(readCheatFile(rom), { code: 'cheat-file-unrecognized' });
  await assert.rejects(readCheatFile(new Uint8Array(5 << 20)), { code: 'cheat-file-too-large' });
});

test('a GameShark code writes to the bank of cartridge RAM that is mapped', async () => {
  for (const [program, bank] of [
    ['write 0, $0a', 0],
    ['write 0, $0a \n write $4000, 2', 2],
    ['write $4000, 3', 3],
  ]) {
    const gb = await GameBoy.create(
      cartridge(`${program} \n idle: jr idle`, { type: 0x1b, ramSize: 3 }),
    );
    gb.cheats.set('014210A0');
    gb.runFrames(2);
    const save = gb.batterySave();
    assert.deepEqual(
      [save.indexOf(0x42), save.lastIndexOf(0x42)],
      Array(2).fill(bank * 0x2000 + 0x10),
    );
    gb.dispose();
  }
});

test('a + may stand between the groups of a Game Genie code', async () => {
  assert.deepEqual(await parseCheats('019+0BB+F7E+3E1+50F'), ['019-0BB-F7E', '3E1-50F']);
  assert.deepEqual(await parseCheats('019-0BB+F7E+3E1-50F+3E1-50F'), [
    '019-0BB-F7E',
    '3E1-50F',
    '3E1-50F',
  ]);
});

test('an Xploder code, and a GameShark code with a digit too many, are refused by name', async () => {
  await assert.rejects(parseCheats('$0D24206E'), { code: 'cheat-xploder', message: /Xploder/ });
  for (const typo of ['012308AC4', '0100160C7', '010238CD+01FF4CC0C']) {
    await assert.rejects(parseCheats(typo), { code: 'cheat-extra-digit' });
  }
  assert.deepEqual(await parseCheats('0190BBF7E'), ['019-0BB-F7E']);
});

test('a .cht file keeps cheats that share a number, and flags a digit too many', async () => {
  const lines = [
    [0, '010138CD'],
    [0, '010238CD'],
    [1, '010338CD'],
    [2, '01FF4CC0C'],
  ].map(
    ([number, code], i) =>
      `cheat${number}_desc = "${'ABCD'[i]}"\ncheat${number}_code = "${code}"\n`,
  );
  const { cheats, refused } = await readCheatFile(Buffer.from(lines.join('')));
  assert.deepEqual(
    cheats.map(({ name, code }) => name + code),
    ['A010138CD', 'B010238CD', 'C010338CD'],
  );
  assert.match(refused[0].reason, /digit too many/);
});
