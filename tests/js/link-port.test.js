import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { GameBoy, LinkCable, Printer } from 'dotclock';
import { unzipSync } from 'fflate';
import {
  HEARD,
  HEARD_COUNT,
  printedGrey,
  printing,
  SAID,
  talker,
} from './support/link-cartridges.js';

async function boot(t, rom, options) {
  const gb = await GameBoy.create(rom, options);
  t.after(() => gb.dispose());
  return gb;
}

async function linkedPair(t, options = [{ model: 'dmg' }, { model: 'cgb' }]) {
  const pair = await Promise.all(options.map((each) => boot(t, talker(), each)));
  const cable = new LinkCable(...pair);
  t.after(() => cable.dispose());
  return [...pair, cable];
}

test('a cable carries bytes both ways between models', async (t) => {
  const [first, second, cable] = await linkedPair(t);
  first.setButtons(['a', 'left']);
  cable.runFrames(2);
  second.setButtons(['start', 'up']);
  cable.runFrames(4);
  assert.equal(first.peek(HEARD), SAID.start | SAID.up);
  assert.equal(second.peek(HEARD), SAID.a | SAID.left);
  assert.equal(first.takeSerial()[0], SAID.a | SAID.left);
});

test('the same two input streams give the same two machines, however the frames are grouped', async (t) => {
  async function play(run, sampleRate) {
    const [first, second, cable] = await linkedPair(t, [{ model: 'sgb' }, { sampleRate }]);
    for (let turn = 0; turn < 8; turn++) {
      first.setButtonMask((turn * 37) & 0x57);
      second.setButtonMask(SAID.start | turn);
      run(cable);
    }
    assert(first.peek(HEARD_COUNT) > 8);
    return [first, second].map((gb) => gb.saveState({ picture: false, sound: false }));
  }
  const single = (cable) => [false, true, false].map((draw) => cable.runFrame(draw));
  assert.deepEqual(await play(single, 48000), await play((cable) => cable.runFrames(3)));
});

test('both machines keep all their sound through a long run', async (t) => {
  const [first, second, cable] = await linkedPair(t, Array(2).fill({ sampleRate: 48000 }));
  cable.runFrames(60);
  for (const gb of [first, second]) {
    assert(Math.abs(gb.takeAudio().length / 2 - (60 * 48000) / gb.frameRate) < 900);
  }
});

test('a state loads on a linked machine, and the cable goes on', async (t) => {
  const [first, second, cable] = await linkedPair(t);
  const early = second.saveState();
  first.setButtons(['start']);
  cable.runFrames(30);
  second.loadState(early);
  first.setButtons(['start', 'b']);
  cable.runFrames(5);
  assert.equal(second.peek(HEARD), SAID.start | SAID.b);
  assert(second.peek(HEARD_COUNT) <= 5);
});

test('a pair refuses what is not its state, and stays as it was', async () => {
  const pairOf = async (...titles) =>
    new LinkCable(...(await Promise.all(titles.map((title) => GameBoy.create(talker(title))))));
  const [cable, other] = [await pairOf('RED', 'BLUE'), await pairOf('RED', 'GREEN')];
  const early = cable.saveState();
  cable.runFrames(5);
  const before = cable.saveState();
  for (const [state, code] of [
    [other.saveState(), 'state-wrong-rom'],
    [early.subarray(0, -1), 'state-damaged'],
    [early.with(8, 2), 'state-too-new'],
    [early.with(27, 0x40), 'state-invalid'],
    [early.subarray(47), 'state-not-a-pair'],
  ]) {
    assert.throws(() => cable.loadState(state), { code });
    assert.deepEqual(cable.saveState(), before);
  }
  cable.loadState(early);
  cable.runFrames(5);
  assert.deepEqual(cable.saveState(), before);
});

test('a state of a pair in the first format still loads', async () => {
  const files = unzipSync(fs.readFileSync(new URL('fixtures/pair-1.zip', import.meta.url)));
  const machines = [await GameBoy.create(files['game.gb']), await GameBoy.create(files['game.gb'])];
  const cable = new LinkCable(...machines);
  // It was saved after one byte, with Start and A held on the first machine.
  cable.loadState(files['pair.state']);
  cable.runFrames(1);
  assert.equal(machines[1].peek(HEARD_COUNT), 2);
  assert.equal(machines[1].peek(HEARD), SAID.start | SAID.a);
});

test('a cable refuses misuse by name, and frees the ports', async (t) => {
  const [first, second, cable] = await linkedPair(t);
  assert.throws(() => new LinkCable(first, first), { code: 'link-same-machine' });
  assert.throws(() => new LinkCable(second, first), { code: 'link-port-in-use' });
  assert.throws(() => new Printer(first), { code: 'link-port-in-use' });
  assert.throws(() => new LinkCable(first), { code: 'invalid-argument' });
  assert.throws(() => new Printer({}), { code: 'invalid-argument' });
  assert.throws(() => cable.runFrames(-1), { code: 'invalid-argument' });
  second.dispose();
  assert.throws(() => cable.runFrame(), { code: 'disposed' });
  cable.dispose();
  new Printer(first).dispose();
});

async function startPrinting(t, margins) {
  const gb = await boot(t, printing(margins));
  const printer = new Printer(gb);
  t.after(() => printer.dispose());
  gb.runFrames(2);
  gb.setButtons(['a']);
  gb.runFrames(20);
  assert.equal(printer.busy, true);
  return { gb, printer };
}

test('a printer hands over RGBA prints, and running ahead does not print twice', async (t) => {
  const { gb, printer } = await startPrinting(t, 0x12);
  for (let frame = 0; frame < 60; frame++) {
    gb.runFrame();
    gb.runAhead(2);
  }
  assert.equal(printer.busy, false);
  const [{ width, height, pixels }, ...others] = printer.takePrints();
  assert.deepEqual([width, height, others], [160, 64, []]);
  const expected = Uint8Array.from(pixels, (_, at) => {
    const y = Math.floor(at / 640) - 16;
    return at % 4 === 3 || y < 0 || y >= 16 ? 255 : printedGrey((at >> 2) % 160, y);
  });
  assert.deepEqual(pixels, expected);
});

test('a print without a bottom margin can be torn off, even after its machine is gone', async (t) => {
  const { gb, printer } = await startPrinting(t, 0);
  gb.runFrames(60);
  assert.deepEqual(printer.takePrints(), []);
  gb.dispose();
  assert.equal(printer.takePrints({ tearOff: true })[0].height, 16);
  printer.dispose();
  assert.throws(() => printer.takePrints(), { code: 'disposed' });
});
