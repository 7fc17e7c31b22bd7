// The files of symbols, source lines, the variables of C, and the disassembler.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { Symbols } from '../../../js/debug/index.js';
import { instructionText } from '../../../js/debug/instructions.js';
import { loadModule } from '../../../js/debug/module.js';
import { assemble } from '../support/cartridge.js';
import { OPCODES } from '../support/opcodes.js';
import { needsRoms, romPath } from '../support/test-roms.js';
import { attach, build, compileC, lineOf, needsSdcc } from './support.js';

const load = (data) => Symbols.load([{ name: 'game.sym', data }]);
const where = (symbols, name) => [symbols.locate(name).bank, symbols.locate(name).address];

test('an untidy .sym loads, and its bad lines are counted', async () => {
  const text = [
    '\ufeff; made by hand',
    '  02:4A00\tFar.loop  ; before its parent\r',
    '2:49f0 Far @private',
    'ff80 hAnywhere\rBOOT:0000 Boot',
    '02:49F0 Far',
    '02:49F0 Alias',
    '',
    '00:10000 TooHigh',
    'nonsense',
    '03:4A00 Étage',
  ].join('\n');
  for (const data of [text, Buffer.from(text, 'utf16le')]) {
    const symbols = await load(data);
    assert.deepEqual(symbols.files[0], { name: 'game.sym', read: 7, skipped: 2, firstSkipped: 9 });
    assert.deepEqual(
      ['Alias', 'hAnywhere', 'Boot', 'Étage'].map((name) => where(symbols, name)),
      [
        [2, 0x49f0],
        [0, 0xff80],
        ['boot', 0],
        [3, 0x4a00],
      ],
    );
    const nameAt = (bank, address) => symbols.describe({ bank, address }).symbol;
    assert.deepEqual(
      [nameAt(2, 0x49f0), nameAt(2, 0x4a03), nameAt(4, 0x4a03)],
      ['Far', 'Far.loop+3', null],
    );
    assert.deepEqual(
      symbols.search('FAR').map(({ name }) => name),
      ['Far', 'Far.loop'],
    );
  }
});

test('the map of RGBDS gives each name its bank', async () => {
  const symbols = await load(`SUMMARY:
	ROM0: 16 bytes used / 16368 free

ROMX bank #12:
	SECTION: $4000-$4010 ($0011 bytes) ["Level"]
	         $4000 = LoadLevel
	EMPTY: $4011-$7fff ($3fef bytes)

WRAM0 bank #0:
	SECTION: $c000-$c000 ($0001 byte) ["Variables"]
	         $c000 = wLives`);
  assert.deepEqual(
    [where(symbols, 'LoadLevel'), where(symbols, 'wLives')],
    [
      [12, 0x4000],
      [0, 0xc000],
    ],
  );
});

test(
  "real files load whole, and GBDK's three agree",
  needsRoms('symbols/low-battery.map'),
  async () => {
    for (const extension of ['sym', 'noi', 'map']) {
      const symbols = await load(fs.readFileSync(romPath(`symbols/low-battery.${extension}`)));
      assert.equal(symbols.files[0].skipped, 0);
      assert(symbols.count > 1500);
      assert.deepEqual(where(symbols, 'vm_call_far'), [2, 0x6939]);
      assert.equal(symbols.describe({ bank: 1, address: 0x4001 }).symbol, '_actors_init+1');
      // Dozens of banks and lengths have this value.
      assert.equal(symbols.describe({ bank: 0, address: 9 }).symbol, null);
    }
    const old = await load(fs.readFileSync(romPath('symbols/old-rgbds.sym')));
    assert.deepEqual([old.files[0].skipped, where(old, 'Main')], [0, [0, 0x1f6]]);
  },
);

test('assembly gets its lines by its labels, and none where they are unsure', async (t) => {
  const { rom, sym } = build(`main: xor a \n ldh [$ff43],a \n inc b \n inc b \n dec c
    main.loop: ld a,[hl+] \n jr main.loop`);
  const source = `MACRO twice
    inc b
    inc b
ENDM
main::  ; the start
    XOR A

    ld [rSCX], a
    twice
    dec c
.loop ldi a, [hl]
    jr .loop`;
  const debug = await attach(t, rom, [
    { name: 'src/main.asm', data: source },
    { name: 'a.sym', data: sym },
  ]);
  assert.deepEqual(debug.symbols.sources.get('src/main.asm'), [6, 8, 11, 12]);
  debug.breakpoints.add({ at: 'main.asm:7' });
  assert.deepEqual(debug.run(1).at.source, { file: 'src/main.asm', line: 8 });
  assert.equal(debug.step('over').at.symbol, 'main+3', 'a macro is stepped through');
});

async function debugC(t, ...extensions) {
  const files = compileC();
  const chosen = extensions.map((extension) => `game.${extension}`);
  return attach(
    t,
    files['game.gb'],
    chosen.map((name) => ({ name, data: files[name] })),
  );
}

for (const extension of ['cdb', 'noi', 'map']) {
  test(`C steps by line in both directions, from its .${extension}`, needsSdcc, async (t) => {
    const debug = await debugC(t, extension, 'asm');
    assert.equal(debug.symbols.files[0].skipped, 0);
    debug.breakpoints.add({ at: `src/game.c:${lineOf('move(&')}` });
    debug.run(5);
    debug.breakpoints.clear();
    const lines = (...stops) => stops.map((stop) => stop.at.source.line);
    assert.deepEqual(
      lines(debug.step('over'), debug.stepBack('over'), debug.step('in'), debug.step('over')),
      ['lives++', 'move(&', 'int move', 'moved = 0'].map(lineOf),
    );
    assert.deepEqual(
      debug
        .callStack()
        .slice(0, 2)
        .map(({ name }) => name),
      ['move', 'main'],
    );
    assert.deepEqual(lines(debug.stepBack('out')), [lineOf('move(&')]);
  });
}

test(
  'globals, structs, bit fields, pointers and locals have their values',
  needsSdcc,
  async (t) => {
    const debug = await debugC(t, 'cdb', 'noi');
    debug.breakpoints.add({ at: `game.c:${lineOf('hero->x')}`, condition: 'moved == -4' });
    debug.run(5);
    const text = (expression, level) => debug.evaluate(expression, level).text;
    assert.match(text('heroes[1]'), /^{lives: 3, x: -4, frame: 5, facing: 1, friend: \$/);
    assert.deepEqual([text('score'), text('heroes[0].friend->x * 2 + 1')], ['-70000', '-7']);
    assert.deepEqual(
      debug
        .globals()
        .map(({ type, name }) => `${type} ${name}`)
        .sort(),
      ['int32_t score', 'struct Hero[2] heroes'],
    );
    assert.deepEqual(
      debug
        .locals()
        .map(({ name }) => name)
        .sort(),
      ['hero', 'moved', 'step', 'times'],
    );
    assert.deepEqual([text('moved'), text('step')], ['-4', '-2']);
    assert.throws(() => debug.evaluate('moved', 1), { code: 'bad-expression' });

    const frame = debug.parts('heroes[0].friend').find(({ name }) => name === 'frame');
    debug.assign(frame.expression, 2);
    assert.match(text('heroes[1]'), /frame: 2, facing: 1/);
    debug.breakpoints.clear();
    debug.breakpoints.add({ at: 'heroes[1].x', on: 'write' });
    assert.equal(debug.run(1).access.at.source.line, lineOf('hero->x'));
  },
);

test('every instruction assembles back to its bytes', async () => {
  await loadModule();
  const reassembled = (bytes) => {
    const text = instructionText(bytes[0] | (bytes[1] << 8) | (bytes[2] << 16), 0x150);
    return [text, assemble(text, new Uint8Array(0x153), 0x150).subarray(0x150)];
  };
  for (let opcode = 0; opcode < 256; opcode++) {
    assert.deepEqual([...reassembled([0xcb, opcode, 0])[1]], [0xcb, opcode, 0]);
    if (opcode === 0xcb) continue;
    const form = OPCODES[opcode] ?? '';
    const bytes = [opcode, /[naer]8|n16/.test(form) ? 0x7d : 0, form.includes('n16') ? 0xc1 : 0];
    const [text, again] = reassembled(bytes);
    assert.deepEqual([...again], bytes, text);
  }
  const texts = [0xfe18, 0xfdf8, 0x43e0, 0xff40ea, 0xd3].map((bytes) =>
    instructionText(bytes, 0x150),
  );
  assert.deepEqual(texts, ['jr $0150', 'ld hl,sp-3', 'ldh [SCX],a', 'ld [LCDC],a', 'db $D3']);
});
