import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { BUTTONS } from '../../../js/engine/names.js';
import {
  BIT,
  CONTROL_NAMES,
  DEFAULT_KEYS,
  defaultPadBindings,
} from '../../../js/player/input/bindings.js';
import { rebind } from '../../../js/player/input/capture.js';
import { Joypad, SOURCE } from '../../../js/player/input/joypad.js';
import { compilePad } from '../../../js/player/input/pad-inputs.js';
import { padDirections } from '../../../js/player/input/touch.js';

const trace = (joypad, bit, frames) =>
  Array.from({ length: frames }, () => (joypad.nextFrame() & bit ? '#' : '.')).join('');

function tap(joypad, bit) {
  joypad.set(SOURCE.touch, bit);
  joypad.set(SOURCE.touch, 0);
}

test("the first controls are the engine's buttons, in its order", () => {
  assert.deepEqual(CONTROL_NAMES.slice(0, 8), [...BUTTONS]);
});

test('taps between two frames each reach the game', () => {
  const joypad = new Joypad();
  tap(joypad, BIT.a);
  assert.equal(trace(joypad, BIT.a, 5), '###..');
  tap(joypad, BIT.a);
  tap(joypad, BIT.a);
  assert.equal(trace(joypad, BIT.a, 10), '###..###..');
});

test('a long press begins and ends on the very next frame', () => {
  const joypad = new Joypad();
  joypad.set(SOURCE.keyboard, BIT.b);
  assert.equal(trace(joypad, BIT.b, 6), '######');
  joypad.set(SOURCE.keyboard, 0);
  assert.equal(trace(joypad, BIT.b, 2), '..');
});

test('a button stays down while any device holds it', () => {
  const joypad = new Joypad();
  joypad.set(SOURCE.gamepad, BIT.a);
  tap(joypad, BIT.a);
  assert.equal(trace(joypad, BIT.a, 8), '########');
});

test('turbo starts pressed and repeats ten times a second', () => {
  const joypad = new Joypad();
  joypad.set(SOURCE.keyboard, BIT['turbo-b']);
  assert.equal(trace(joypad, BIT.b, 12), '###...###...');
});

test('of opposite directions the newer wins, until it is let go', () => {
  const joypad = new Joypad();
  joypad.set(SOURCE.keyboard, BIT.left);
  joypad.set(SOURCE.keyboard, BIT.left | BIT.right);
  for (let i = 0; i < 4; i++) assert.equal(joypad.nextFrame(), BIT.right);
  joypad.set(SOURCE.keyboard, BIT.left);
  assert.equal(joypad.nextFrame(), BIT.left);
});

test('whatever is pressed, opposites never meet and nothing sticks', () => {
  const step = fc.tuple(fc.nat(3), fc.nat(0x3ff), fc.boolean());
  const property = fc.property(fc.array(step), (steps) => {
    const joypad = new Joypad();
    for (const [source, controls, runs] of steps) {
      joypad.set(source, controls);
      const buttons = runs ? joypad.nextFrame() : 0;
      assert(buttons <= 0xff && (buttons & 0x30) !== 0x30 && (buttons & 0xc0) !== 0xc0);
    }
    for (const source of Object.values(SOURCE)) joypad.set(source, 0);
    assert.match(trace(joypad, 0xff, 16), /\.$/);
  });
  fc.assert(property, { seed: 1 });
});

test('the on-screen pad has eight ways and a dead centre', () => {
  const ways = Array.from({ length: 8 }, (_, i) =>
    padDirections(Math.sin((i * Math.PI) / 4), -Math.cos((i * Math.PI) / 4)),
  );
  const { up, down, left, right } = BIT;
  assert.deepEqual(ways, [up, up | right, right, down | right, down, down | left, left, up | left]);
  assert.equal(padDirections(0.05, -0.05), 0);
  assert.equal(padDirections(5, 1), right);
});

test("an unknown gamepad's hat gives all eight ways, and nothing at rest", () => {
  const read = compilePad(defaultPadBindings({ mapping: '' }));
  const at = (value) => read({ buttons: [], axes: [0, 0, 0, 0, 0, 0, 0, 0, 0, value] });
  const { up, down, left, right } = BIT;
  assert.deepEqual(
    Array.from({ length: 8 }, (_, i) => at(i / 3.5 - 1)),
    [up, up | right, right, down | right, down, down | left, left, up | left],
  );
  assert.deepEqual([at(0), at(9 / 7), at(23 / 7), at(undefined)], [0, 0, 0, 0]);
});

test('rebinding takes a key from the control that had it', () => {
  const keys = rebind(DEFAULT_KEYS, 'a', 'Enter');
  assert.deepEqual([keys.a, keys.start], [['Enter'], ['NumpadEnter']]);
});

test('a combination presses its own control alone, from its last press to its last release', () => {
  const read = compilePad({
    select: ['b8'],
    pause: ['b5'],
    'save-state': ['b8+b5'],
    reset: ['a1++b8+b5'],
  });
  const held = (down, axis = 0) => {
    const buttons = Array.from({ length: 16 }, (_, index) => ({ pressed: down.includes(index) }));
    const mask = read({ buttons, axes: [0, axis] });
    return CONTROL_NAMES.filter((name) => mask & BIT[name]).join();
  };
  assert.deepEqual(
    [held([8]), held([8, 5]), held([5]), held([8, 5]), held([]), held([5]), held([8, 5], 1)],
    ['select', 'save-state', '', 'save-state', '', 'pause', 'reset'],
  );
});
