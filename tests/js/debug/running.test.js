// Breakpoints, watches, steps, the call stack, memory and the profile.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GameBoy, LinkCable } from 'dotclock';
import { Debugger, Symbols, TICKS_PER_FRAME } from '../../../js/debug/index.js';
import { build, debugAssembly, messagesOf } from './support.js';

const COUNTER = `
  main:
    ld sp,$d000
    write $c000, 0
  main.loop:
    call count
  main.back:
    jr main.loop
  count:
    ld hl,$c000
  count.up:
    inc [hl]
  count.read:
    ld a,[hl]
  count.done:
    ret`;
const counter = (t) => debugAssembly(t, COUNTER, { symbols: '00:c000 wCount' });

/** Calls bank 2, which waits for the vertical blank. Bank 3 has code at the same address. */
const BANKED = `
  main:
    write $ffff, 1
    write $ff0f, 0
    ei
  main.loop:
    write $2000, 3
    call $4000
    write $2000, 2
  main.call:
    call $4000
    jr main.loop
  helper:
    ret
  org $40
  vblank:
    call helper
    reti
  org $8000
  far:
    halt
  far.woken:
    ret
  org $c000
  other:
    ret`;
const banked = (t) => debugAssembly(t, BANKED, { type: 0x19, romSize: 2 });

test('a breakpoint stops before its instruction, and holds the machine until resumed', async (t) => {
  const debug = await counter(t);
  const { id } = debug.breakpoints.add({
    at: 'count.up',
    condition: '[wCount] == 5 && hl == $C000',
  });
  const stop = debug.run(2);
  assert.deepEqual([stop.reason, stop.breakpoint, stop.at.symbol], ['breakpoint', id, 'count.up']);
  assert.deepEqual(debug.gameBoy.runFrames(5), { frames: 0, breakpoint: false });
  assert.deepEqual([debug.gameBoy.peek(0xc000), debug.status().ticks], [5, stop.ticks]);
  assert(debug.run(2).ticks > stop.ticks);
  debug.breakpoints.update(id, { enabled: false });
  assert.equal(debug.run(2), null);
});

test('a watch stops after the access, and tells what it was', async (t) => {
  const debug = await counter(t);
  const { id } = debug.breakpoints.add({ at: 'wCount', on: 'write', condition: 'value == 3' });
  const { at, access } = debug.run(1);
  assert.deepEqual([at.symbol, access.at.symbol, access.value], ['count.read', 'count.up', 3]);
  debug.breakpoints.update(id, { on: 'read' });
  assert.deepEqual([debug.run(1).access.kind, debug.stop.access.at.symbol], ['read', 'count.read']);
});

test('a log point writes once each time, and does not stop', async (t) => {
  const debug = await counter(t);
  debug.breakpoints.add({ at: 'count.done', condition: 'a < 3', log: 'a={a} next={[wCount]+1}' });
  assert.deepEqual(messagesOf(debug).slice(0, 3), ['a=$01 next=2', 'a=$02 next=3', 'a=$00 next=1']);
});

test('a mistake in a breakpoint is named', async (t) => {
  const debug = await counter(t);
  for (const [options, error] of [
    [{ at: 'nowhere' }, /no symbol "nowhere"/],
    [{ at: 'count', condition: 'a ==' }, /value is missing/],
    [{ at: 'count', condition: '[hl' }, /"]" is missing/],
    [{ at: 'count', condition: `${'('.repeat(200)}1` }, /nests too deeply/],
    [{ at: 'main.c:3' }, /No code is known at main.c:3/],
  ]) {
    assert.match(debug.breakpoints.add(options).error, error);
  }
  assert.equal(debug.run(1), null);
});

test('breakpoints follow their names to new symbols', async (t) => {
  const debug = await counter(t);
  debug.breakpoints.add({ at: 'later' });
  const { sym } = build(COUNTER.replace('count.read', 'later'));
  debug.symbols = await Symbols.load([{ name: 'new.sym', data: sym }]);
  assert.equal(debug.run(1).at.symbol, 'later');
  debug.symbols.dispose();
  assert.deepEqual([debug.symbols, debug.run(1)], [null, null]);
});

test('steps go in, over and out', async (t) => {
  const debug = await counter(t);
  debug.breakpoints.add({ at: 'main.loop' });
  debug.run(1);
  debug.breakpoints.clear();
  const walk = (...kinds) => kinds.map((kind) => debug.step(kind).at.symbol).join(' ');
  assert.equal(
    walk('over', 'over', 'in', 'in', 'out'),
    'main.back main.loop count count.up main.back',
  );
  assert.deepEqual([debug.step('frame').frame, debug.stop.line], [1, 144]);
});

test('a breakpoint keeps to its bank, and the stack crosses banks and interrupts', async (t) => {
  const debug = await banked(t);
  debug.breakpoints.add({ at: 'far' });
  assert.deepEqual([debug.run(1).at.bank, debug.stop.at.address], [2, 0x4000]);
  assert.equal(debug.step('over').at.symbol, 'far.woken', 'the interrupt is passed over');
  debug.breakpoints.clear();
  debug.breakpoints.add({ at: 'helper' });
  debug.run(3);
  assert.deepEqual(
    debug.callStack().map(({ symbol, bank, interrupt }) => [symbol, bank, interrupt]),
    [
      ['helper', 0, false],
      ['vblank', 0, true],
      ['far.woken', 2, false],
      ['main.call', 0, false],
    ],
  );
});

test('memory is read and written in any bank', async (t) => {
  const debug = await debugAssembly(t, BANKED, { type: 0x1b, romSize: 2, ramSize: 3, color: true });
  assert.deepEqual([...debug.read('far', 2), ...debug.read('03:4000')], [0x76, 0xc9, 0xc9]);
  for (const [address, bank] of [
    [0xd123, 5],
    [0x8123, 1],
    [0xa123, 2],
    [7, 'palette'],
  ]) {
    debug.poke({ address, bank }, [0x5a]);
    assert.equal(debug.read({ address, bank })[0], 0x5a);
    assert.notEqual(debug.gameBoy.peek(address), 0x5a);
  }
  assert.equal(debug.gameBoy.batterySave()[0x4123], 0x5a);
  debug.poke('SVBK', 5);
  assert.equal(debug.gameBoy.peek(0xd123), 0x5a);
  assert.throws(() => debug.poke('far', 0), { code: 'read-only' });
  debug.assign('pc', 'helper');
  debug.assign('H', 0x12);
  assert.deepEqual([debug.status().at.symbol, debug.gameBoy.registers().h], ['helper', 0x12]);
});

test('disassembly has labels and named operands, and leads up to its place', async (t) => {
  const debug = await counter(t);
  assert.deepEqual(
    debug.disassemble('count', { before: 3, count: 2 }).map(({ label, text }) => [label, text]),
    [
      [null, 'ld [wCount],a'],
      ['main.loop', 'call count'],
      ['main.back', 'jr main.loop'],
      ['count', 'ld hl,wCount'],
      ['count.up', 'inc [hl]'],
    ],
  );
});

test('the profile counts every tick, to the function that spent it', async (t) => {
  const debug = await banked(t);
  debug.run(2);
  debug.profiler.start();
  debug.run(10);
  const { frames, roots, functions, recentFrames } = debug.profiler.read();
  const total = roots.reduce((sum, { totalTicks }) => sum + totalTicks, 0);
  assert.deepEqual([frames, total], [10, 10 * TICKS_PER_FRAME]);
  assert.deepEqual(
    roots.map(({ name }) => name),
    ['main', 'vblank'],
  );
  // RET takes four M-cycles of eight ticks.
  const { calls, selfTicks } = functions.find(({ name }) => name === 'helper');
  assert.deepEqual([calls, selfTicks], [10, 10 * 32]);
  assert.equal(recentFrames.length, 10);
  assert.equal(recentFrames[3].shares.get('helper'), 32 / TICKS_PER_FRAME);
  assert(recentFrames.every(({ busy }) => busy < 0.01));
});

test('looking ahead and a link cable are not stopped, and detaching frees the machine', async (t) => {
  const debug = await counter(t);
  const gb = debug.gameBoy;
  debug.breakpoints.add({ at: 'count' });
  gb.runAhead(2);
  assert.equal(debug.paused, false);
  debug.pause();
  const other = await GameBoy.create(build(COUNTER).rom);
  const cable = new LinkCable(gb, other);
  cable.runFrame();
  cable.dispose();
  assert.equal(debug.paused, false);
  await assert.rejects(Debugger.attach(gb), { code: 'in-use' });
  debug.run(1);
  debug.detach();
  assert.equal(gb.runFrames(2).frames, 2);
  assert.throws(() => debug.status(), { code: 'disposed' });
});
