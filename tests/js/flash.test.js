// Games that save into flash ROM.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { describeRom, GameBoy, Rewind } from 'dotclock';
import { cartridge } from './support/cartridge.js';
import { COUNT, flashCartridge } from './support/flash-cartridge.js';

const RAM_SIZE = 0x2000;
const RECORD_SIZE = 0x10000 + 8;

async function start(t, rom, options) {
  const gb = await GameBoy.create(rom, options);
  t.after(() => gb.dispose());
  gb.runFrames(2);
  return gb;
}

function press(gb, times = 1) {
  for (let i = 0; i < 2 * times; i++) {
    gb.setButtons(i % 2 ? [] : ['a']);
    gb.runFrames(2);
  }
}

function countAfterReset(gb) {
  gb.reset();
  gb.runFrames(2);
  return gb.peek(COUNT);
}

for (const [name, board, clockSize = 0] of [
  ['D0 and D1 swapped', {}],
  ['straight data lines', { swap: false }],
  ['a chip unlocked at 555', { first: 0x555, second: 0x2aa }],
  ['a motor', { type: 0x1e }],
  ['an MBC3 and its clock', { type: 0x10 }, 48],
]) {
  test(`a save in flash outlasts a reset and travels in a .sav, with ${name}`, async (t) => {
    const rom = flashCartridge(board);
    const gb = await start(t, rom);
    assert.equal(gb.batterySave().length, RAM_SIZE + clockSize);
    press(gb, 3);
    assert.equal(countAfterReset(gb), 2);
    const save = gb.batterySave();
    assert.equal(save.length, RAM_SIZE + clockSize + RECORD_SIZE);
    const other = await start(t, rom);
    assert.deepEqual(other.cartridge.loadSave(save).codes, []);
    assert.equal(countAfterReset(other), 2);
    assert.equal(gb.cartridge.info.hash, (await describeRom(rom)).hash);
  });
}

test('version 1 of the record is read', async (t) => {
  const save = new Uint8Array(RAM_SIZE + RECORD_SIZE);
  save[RAM_SIZE + 0x4123] = 42;
  save.set([1, 0, 1, 1, ...Buffer.from('FLSH')], save.length - 8);
  assert.equal((await start(t, flashCartridge(), { save })).peek(COUNT), 42);
});

test('a state holds the flash, unless the battery is kept', async (t) => {
  const gb = await start(t, flashCartridge());
  const blank = gb.saveState();
  press(gb, 2);
  const saved = gb.saveState({ bess: true });
  press(gb);
  gb.loadState(blank, { keepBattery: true });
  assert.equal(countAfterReset(gb), 2);
  const revision = gb.cartridge.saveRevision;
  gb.loadState(blank);
  assert.notEqual(gb.cartridge.saveRevision, revision);
  assert.equal(countAfterReset(gb), 0xff);
  gb.loadState(saved);
  assert.equal(countAfterReset(gb), 1);
});

test('running ahead writes nothing, and rewinding takes a write back', async (t) => {
  const gb = await start(t, flashCartridge());
  const rewind = new Rewind(gb);
  t.after(() => rewind.dispose());
  for (let count = 0; count < 3; count++) {
    const before = gb.batterySave();
    gb.setButtons(['a']);
    gb.runAhead(2);
    assert.deepEqual(gb.batterySave(), before);
    press(gb);
    rewind.record();
  }
  assert.ok(rewind.step());
  assert.equal(countAfterReset(gb), 1);
});

test('writes that are no whole command leave the ROM and the save alone', async (t) => {
  const gb = await start(
    t,
    cartridge(
      `write $0aaa, $a9 \n write $0555, $56 \n write $2000, 1 \n write $0aaa, $a0 \n write $4000, 0
       write $0aaa, $a9 \n write $0555, $56 \n write $0aaa, $80 \n write $4000, $30
       idle: jr idle \n org $4000 \n db 7`,
      { type: 0x1b, ramSize: 2 },
    ),
  );
  assert.deepEqual([gb.peek(0x4000), gb.batterySave().length], [7, RAM_SIZE]);
});

test('programming only clears bits, and a third sector is protected', async (t) => {
  const program = (bank) => `write $2000, ${bank}
    write $0aaa, $aa \n write $0555, $55 \n write $0aaa, $a0 \n write $4000, $0f
    ld a,[$4000] \n ld [hl+],a \n`;
  const banks = [4, 8, 12];
  const data = banks.map((bank) => `org ${bank * 0x4000} \n db $3c`).join('\n');
  const source = `ld hl,$c000 \n ${banks.map(program).join('')} idle: jr idle \n ${data}`;
  const gb = await start(t, cartridge(source, { type: 0x1b, romSize: 3, ramSize: 2 }));
  assert.deepEqual([gb.peek(0xc000), gb.peek(0xc001), gb.peek(0xc002)], [0x0c, 0x0c, 0x3c]);
});
