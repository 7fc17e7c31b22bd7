// Each check finds its mistake at its place, and is quiet about the same code done right.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CHECK_KINDS } from '../../../js/debug/index.js';
import { demoRom } from '../../demo-status.js';
import { scriptedButtons } from '../support/play.js';
import { attach, debugAssembly, message, messagesOf } from './support.js';

/** Waits for the start of a mode. */
const mode = (number) => `
  leave: ldh a,[$ff41] \n and 3 \n cp ${number} \n jr z,leave
  enter: ldh a,[$ff41] \n and 3 \n cp ${number} \n jr nz,enter`;

/** Copies `code` of at most 16 bytes to high RAM. */
const TO_HRAM = `ld hl,code \n ld bc,$1080
  copy: ld a,[hl+] \n ldh [c],a \n inc c \n dec b \n jr nz,copy`;
const DMA = 'ldh [$ff46],a \n ld a,40 \n wait: dec a \n jr nz,wait \n ret';

const RECURSION = (depth) => `ld sp,$c100 \n write $c0f0, 1 \n ld b,${depth} \n call dive \n jr idle
  dive: dec b \n ret z \n bad: call dive \n ret`;
const SWITCH = (next) => `write $2000, 1 \n jp $4000
  org $4000 \n ld a,2 \n bad: ld [$2000],a \n jp idle \n org $8005 \n ${next} idle \n org $200`;

/** The wrong program, whose mistake is at `bad`, the right one, and the cartridge. */
const CASES = {
  'uninitialized-read': [
    'bad: ld a,[$c123]',
    'write $e123, 1 \n ld a,[$c123] \n ld sp,$c200 \n pop bc',
  ],
  'locked-vram': [3, 0].map((n) => `${mode(n)} \n bad: ld [$8000],a`),
  'locked-oam': [...[2, 1].map((n) => `${mode(n)} \n bad: ld a,[$fe00]`), { color: true }],
  'locked-palette': [...[3, 0].map((n) => `${mode(n)} \n bad: ldh [$ff69],a`), { color: true }],
  'disabled-ram': [
    ...[0, 10].map((n) => `write $0000, ${n} \n bad: ld [$a000],a`),
    { type: 3, ramSize: 2 },
  ],
  'lcd-off-outside-vblank': [0, 1].map((n) => `${mode(n)} \n xor a \n bad: ldh [$ff40],a`),
  'oam-bug': [2, 1].map((n) => `ld hl,$fe10 \n ${mode(n)} \n bad: inc hl`),
  'dma-conflict': [
    `${TO_HRAM} \n ld hl,$0100 \n xor a \n call $ff80 \n jr idle
      code: ldh [$ff46],a \n nop \n ld a,[hl] \n ${DMA.replace(/^.*?\n/, '')}`,
    `${TO_HRAM} \n xor a \n call $ff80 \n jr idle \n code: ${DMA}`,
    { symbols: 'ff83 bad' },
  ],
  'illegal-opcode': ['bad: db $dd', 'nop'],
  'stack-overflow': [RECURSION(8), RECURSION(7)],
  'bank-switch-under-pc': [SWITCH('call'), SWITCH('jp'), { type: 1, romSize: 1 }],
};

for (const kind of CHECK_KINDS) {
  test(`${kind} is found where it happens`, async (t) => {
    const [wrong, right, options] = CASES[kind];
    for (const [source, expected] of [
      [wrong, [[kind, 'bad']]],
      [right, []],
    ]) {
      const debug = await debugAssembly(t, `${source} \n idle: jr idle`, options);
      debug.run(3);
      assert.deepEqual(
        debug.checks.problems().map((problem) => [problem.kind, problem.at.symbol]),
        expected,
      );
    }
  });
}

test('a problem is counted by its place, can stop the machine, and can be muted', async (t) => {
  const debug = await debugAssembly(
    t,
    'ld hl,$c000 \n ld b,9 \n bad: ld a,[hl+] \n dec b \n jr nz,bad \n halt',
  );
  debug.checks.set({ stopOn: ['uninitialized-read'] });
  const { reason, problem } = debug.run(1);
  assert.deepEqual([reason, problem.at.symbol, problem.target.address], ['problem', 'bad', 0xc000]);
  debug.checks.mute(problem.id);
  assert.equal(debug.run(1), null);
  debug.goTo(0);
  debug.run(1);
  assert.deepEqual(
    debug.checks.problems().map(({ count }) => count),
    [9],
  );
});

test('only a counter that an interrupt increments may start unwritten', async (t) => {
  const source =
    'ld a,[$c000] \n ld hl,$c001 \n bad: inc [hl] \n halt \n org $40 \n ld hl,$c000 \n inc [hl] \n reti';
  const debug = await debugAssembly(t, source);
  debug.run(1);
  assert.deepEqual(
    debug.checks.problems().map(({ at }) => at.symbol),
    ['bad'],
  );
});

for (const model of ['dmg', 'cgb']) {
  test(`the demo has no problem on ${model}`, async (t) => {
    const debug = await attach(t, demoRom, [], { model, maxBytes: 0 });
    for (let frame = 0; frame < 1500; frame++) {
      debug.gameBoy.setButtons(scriptedButtons(frame));
      debug.run(1);
    }
    assert.deepEqual(debug.checks.problems(), []);
  });
}

test('ld d,d writes its text, with registers, memory, banks and clocks', async (t) => {
  const texts = [
    ['A=%A% HL=%hl% [HL]=%(HL)% %($c000)+1% %(wLives)% %ROMBANK%', 'A=0B HL=C000 [HL]=0B C 0B 1'],
    ['%A>10%big;small; 100% or 50%', 'small 100% or 50%'],
    ['start%ZEROCLKS%', 'start'],
    ['took %-8+LASTCLKS%', 'took 4'],
  ];
  const source = `write $c000, 11 \n ld hl,$c000
    ${texts.map(([text]) => message(text)).join('\n nop \n nop \n')}
    ld d,d \n ld d,d \n db $18, 8 \n dw $6464, 1, text, 0 \n halt
    text: db 102, 97, 114, 0`;
  const debug = await debugAssembly(t, source, { symbols: '0:c000 wLives' });
  assert.deepEqual(messagesOf(debug), [...texts.map(([, shown]) => shown), 'far']);
});

test('EMU_printf takes its arguments by their sizes', async (t) => {
  const format = '%hd %hu %d %04x %s%c 100%%\n';
  const source = `ld hl,format \n ld de,values \n ld d,d \n db $18, 4 \n dw $6464, $200 \n halt
    format: db ${[...Buffer.from(format)]}, 0
    values: db $fe, $fe \n dw $fed4, $abc, name, 33
    name: db 104, 105, 0`;
  assert.deepEqual(messagesOf(await debugAssembly(t, source)), ['-2 254 -300 0abc hi! 100%']);
});
