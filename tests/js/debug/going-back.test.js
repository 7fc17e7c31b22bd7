// A debugged machine behaves as any other, and going back and forward changes nothing.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { test } from 'node:test';
import { GameBoy } from 'dotclock';
import { Debugger, TICKS_PER_FRAME } from '../../../js/debug/index.js';
import { demoRom } from '../../demo-status.js';
import { READ_BUTTONS } from '../support/cartridge.js';
import { seededRandom } from '../support/random.js';
import { needsRoms, romPath } from '../support/test-roms.js';
import { attach, debugAssembly } from './support.js';

const hash = (view) => createHash('sha1').update(view).digest('hex');

const GAMES = [
  ['the demo', 'dmg'],
  ['the demo', 'cgb'],
  ['homebrew/rebound.gbc', 'cgb'],
  ['homebrew/libbet.gb', 'sgb'],
  ['homebrew/brekstascat.gb', 'dmg'],
];

/** Something that a user does while paused, and that should leave no trace. */
function wander(debug, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const { oldestTicks, newestTicks } = debug.status();
  pick([
    () => debug.stepBack(pick(['in', 'over', 'out', 'frame'])),
    () => debug.goTo(Math.floor(oldestTicks + random() * (newestTicks - oldestTicks))),
    () => debug.lastWrite(pick([0xfe00, 0xff43, 0xc000 + Math.floor(random() * 256)])),
    () => debug.views.pixel(Math.floor(random() * 160), Math.floor(random() * 144)),
    () => [debug.views.io(), debug.views.channels(), debug.views.objects()],
    () => {
      debug.breakpoints.add({ at: 'IF', on: 'access' });
      debug.breakpoints.add({ at: 0x40 });
      debug.reverseContinue();
      debug.breakpoints.clear();
    },
  ])();
}

for (const [index, [game, model]] of GAMES.entries()) {
  const isDemo = game === 'the demo';
  const needs = isDemo ? {} : needsRoms(game);
  const romOf = () => (isDemo ? demoRom : fs.readFileSync(romPath(game)));
  const options = { model, sampleRate: 48000 };

  test(
    `${game} on ${model} has the same pictures, sound and state when debugged`,
    needs,
    async (t) => {
      const random = seededRandom(index);
      const debug = await attach(t, romOf(), [], options);
      const machines = [debug.gameBoy, await GameBoy.create(romOf(), options)];
      debug.profiler.start();
      debug.breakpoints.add({ at: 0x40 });
      debug.breakpoints.add({ at: 'SCX', on: 'write' });
      for (let frame = 0; frame < 200; frame++) {
        const [buttons, position] = [random() * 256, random() * 256].map(Math.floor);
        const [debugged, plain] = machines.map((gb) => {
          if (frame % 8 === 0) gb.setButtonMask(buttons & 0xdb, 0, position);
          while (!gb.runFrames(1).frames) debug.resume();
          return [gb.pixels(), gb.takeAudio()].map(hash);
        });
        assert.deepEqual(debugged, plain, `frame ${frame}`);
      }
      assert.equal(hash(machines[0].saveState()), hash(machines[1].saveState()));
    },
  );

  test(`going back and forward in ${game} on ${model} changes nothing`, needs, async (t) => {
    const random = seededRandom(100 + index);
    const debug = await attach(t, romOf(), [], { model });
    const machines = [debug.gameBoy, await GameBoy.create(romOf(), { model })];
    const seen = [];
    const look = () => [hash(debug.gameBoy.saveState()), debug.callStack()];
    for (let round = 0; round < 8; round++) {
      const [buttons, position, frames] = [256, 256, 30].map((n) => Math.floor(random() * n));
      debug.resume();
      for (const gb of machines) {
        gb.setButtonMask(buttons & 0xdb, 0, position);
        gb.runFrames(frames + 1);
      }
      const present = debug.status().ticks;
      for (let i = 0; i < 2; i++) wander(debug, random);
      seen.push([debug.status().ticks, look()]);
      debug.goTo(present);
      assert.equal(
        hash(debug.gameBoy.saveState()),
        hash(machines[1].saveState()),
        `round ${round}`,
      );
      // The next buttons will be part of this very moment.
      if (seen.at(-1)[0] === present) seen.pop();
    }
    for (const [ticks, before] of seen) {
      debug.goTo(ticks);
      assert.deepEqual(look(), before);
    }
  });
}

// These stand on the edges of HALT, interrupts, both DMAs and the speed switch.
test(
  'test ROMs end in the same state when debugged, and after going back',
  needsRoms('gambatte'),
  async () => {
    const names = fs
      .readdirSync(romPath('gambatte'), { recursive: true })
      .filter((name) => /\.gbc?$/.test(name));
    for (const name of names.sort().filter((_, i) => i % 40 === 0)) {
      const rom = fs.readFileSync(romPath(`gambatte/${name}`));
      const [plain, gb] = await Promise.all([0, 1].map(() => GameBoy.create(rom)));
      const debug = await Debugger.attach(gb);
      const states = [plain, gb].map(
        (machine) => machine.runFrames(8) && hash(machine.saveState()),
      );
      const { ticks } = debug.status();
      debug.stepBack();
      debug.goTo(ticks);
      assert.deepEqual([states[1], hash(gb.saveState())], [states[0], states[0]], name);
      debug.detach();
      for (const machine of [plain, gb]) machine.dispose();
    }
  },
);

test('each step back undoes a step, through HALT and an interrupt', async (t) => {
  const debug = await attach(t, demoRom);
  debug.run(40);
  debug.step();
  const look = () => [debug.stop.ticks, hash(debug.gameBoy.saveState())];
  const path = Array.from({ length: 12 }, () => [look(), debug.step()][0]);
  for (const before of path.reverse()) {
    debug.stepBack();
    assert.deepEqual(look(), before);
  }
});

/** Counts frames at C000, keeps the buttons at C001, and writes C002 once, in frame 30. */
const LOGGER = `
    write $c000, 0
    write $ffff, 1
  loop:
    write $ff0f, 0
    halt
    nop
    ${READ_BUTTONS}
    ld [$c001],a
    ld hl,$c000
  tick:
    inc [hl]
    ld a,[hl]
    cp 30
    jr nz,loop
  once:
    ld [$c002],a
    jr loop`;

test('reverse-continue visits each earlier stop, and then the start', async (t) => {
  const debug = await debugAssembly(t, LOGGER);
  debug.run(100);
  debug.breakpoints.add({ at: 'tick', condition: '[$c000] % 40 == 0' });
  debug.breakpoints.add({ at: 0xc002, on: 'write' });
  const stops = Array.from({ length: 5 }, () => [
    debug.reverseContinue().reason,
    debug.read(0xc000)[0],
  ]);
  assert.deepEqual(
    stops.slice(0, 4).join(' '),
    'breakpoint,80 breakpoint,40 watch,30 breakpoint,0',
  );
  assert.deepEqual([stops[4][0], debug.stop.ticks], ['history-start', 0]);
});

test('the last write is found, even when it is too old to go to', async (t) => {
  const debug = await debugAssembly(t, LOGGER, { maxBytes: 6_000_000 });
  debug.run(100);
  const write = debug.lastWrite(0xc002);
  assert.deepEqual([write.at.symbol, write.value, write.inHistory], ['once', 30, true]);
  assert.deepEqual([debug.paused, debug.status().frame], [false, 100]);
  assert.equal(debug.lastWrite(0xc002, { before: write.ticks }), null);
  assert.equal(debug.goTo(write.ticks).at.symbol, 'once');

  const forgetful = await debugAssembly(t, LOGGER, { maxBytes: 0 });
  forgetful.run(100);
  assert.deepEqual(forgetful.lastWrite(0xc002), { ...write, inHistory: false });
  assert.throws(() => forgetful.goTo(write.ticks), { code: 'out-of-history' });
});

test('a minute is kept within the memory allowed, with the most RAM', async (t) => {
  const maxBytes = 20_000_000;
  const debug = await debugAssembly(t, LOGGER, { type: 0x1b, ramSize: 4, color: true, maxBytes });
  debug.run(4500);
  const { oldestTicks, newestTicks, ticksPerSecond, bytes } = debug.status();
  assert(oldestTicks > 0 && newestTicks - oldestTicks >= 60 * ticksPerSecond);
  assert(bytes <= maxBytes + 10_000, `${bytes}`);
});

test('the past is replayed with its buttons and edits, until something new is done', async (t) => {
  const debug = await debugAssembly(t, LOGGER);
  const gb = debug.gameBoy;
  debug.run(5);
  gb.setButtonMask(0x21);
  debug.run(5);
  debug.poke(0xc000, 100);
  debug.run(5);
  gb.setButtonMask(0);
  const end = debug.status().ticks;

  debug.goTo(2 * TICKS_PER_FRAME);
  gb.setButtonMask(0);
  debug.run(11);
  assert.deepEqual(
    [gb.peek(0xc000), gb.peek(0xc001), debug.status().newestTicks],
    [103, 0x21, end],
  );
  gb.setButtonMask(0x04);
  assert.deepEqual([debug.status().live, debug.status().newestTicks < end], [true, true]);
  debug.run(2);
  assert.equal(gb.peek(0xc001), 0x04);
});

test('a log of inputs brings another machine to the same moment', async (t) => {
  const debug = await attach(t, demoRom);
  for (const buttons of [0, 8, 0, 1, 0, 1]) {
    debug.gameBoy.setButtonMask(buttons, 0, 77);
    debug.run(15);
  }
  debug.step();
  debug.step();
  const log = JSON.parse(JSON.stringify(debug.inputLog()));
  assert.deepEqual([log.fromPowerOn, log.inputs.length], [true, 5]);
  const other = await attach(t, demoRom);
  while (!other.replay(log, { frames: 15 }));
  assert.equal(hash(other.gameBoy.saveState()), hash(debug.gameBoy.saveState()));

  debug.gameBoy.loadState(other.gameBoy.saveState());
  assert.deepEqual([debug.inputLog().fromPowerOn, debug.status().oldestTicks], [false, log.ticks]);
});
