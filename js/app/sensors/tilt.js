// Tilts an MBC7 cartridge by the phone's motion, a gamepad's right stick, or keys.

import { h } from '../../common/dom.js';
import { readGamepads } from '../../player/input/pad-inputs.js';
import { player } from '../game/current.js';
import { openDialog } from '../ui/dialog.js';
import { hint, row, switchField } from '../ui/fields.js';
import { button, dismiss, notify } from '../ui/notices.js';
import { attachSensor } from './attach.js';
import { Motion } from './motion.js';

const KEYS = { left: 'KeyJ', right: 'KeyL', up: 'KeyI', down: 'KeyK' };

// In units of gravity. Games expect a gentle tilt, and take a sudden one for a flick.
const FULL_TILT = 0.6;
const KEY_STEP = FULL_TILT / 8;

const STICK_AXES = [2, 3];
const STICK_DEAD_ZONE = 0.12;

/** @type {Motion} */
let motion;
let usesMotion = true;

/** Keys lean the cartridge over a few frames, so that a tap gives a small tilt. */
class KeyTilt {
  x = 0;
  y = 0;
  /** @type {Set<string>} */
  #held = new Set();

  /** @param {AbortSignal} signal */
  constructor(signal) {
    window.addEventListener('keydown', (event) => this.#press(event), { signal });
    window.addEventListener('keyup', ({ code }) => this.#held.delete(code), { signal });
    window.addEventListener('blur', () => this.#held.clear(), { signal });
  }

  nextFrame() {
    this.x = this.#lean(this.x, KEYS.left, KEYS.right);
    this.y = this.#lean(this.y, KEYS.up, KEYS.down);
  }

  /** A key that the player has bound to a button is already taken. @param {KeyboardEvent} event */
  #press({ code, defaultPrevented, ctrlKey, metaKey, altKey }) {
    if (!(player.paused || defaultPrevented || ctrlKey || metaKey || altKey)) this.#held.add(code);
  }

  /** @param {number} tilt @param {string} lessKey @param {string} moreKey */
  #lean(tilt, lessKey, moreKey) {
    const target = FULL_TILT * (Number(this.#held.has(moreKey)) - Number(this.#held.has(lessKey)));
    return Math.min(Math.max(target, tilt - KEY_STEP), tilt + KEY_STEP);
  }
}

/** @param {ReturnType<typeof readGamepads>} gamepads @param {number} axis */
function stickTilt(gamepads, axis) {
  for (const gamepad of gamepads) {
    // On other layouts these axes may be triggers, which rest at one end.
    const value = gamepad?.mapping === 'standard' ? gamepad.axes[axis] : 0;
    const push = (Math.abs(value) - STICK_DEAD_ZONE) / (1 - STICK_DEAD_ZONE);
    if (push > 0) return Math.sign(value) * push * FULL_TILT;
  }
  return 0;
}

function introduce() {
  const text = matchMedia('(pointer: coarse)').matches
    ? 'This game is played by tilting your device.'
    : 'This game is played by tilting: use I, J, K and L, or the right stick.';
  const options = { stay: true, actions: { 'Allow motion': () => motion.askPermission() } };
  notify(text, { topic: 'sensor', ...(motion.needsPermission && options) });
}

export function start() {
  const signal = attachSensor(({ cartridge }) => {
    keys.nextFrame();
    const gamepads = readGamepads();
    cartridge.setTilt(
      keys.x + stickTilt(gamepads, STICK_AXES[0]) + (usesMotion ? motion.x : 0),
      keys.y + stickTilt(gamepads, STICK_AXES[1]) + (usesMotion ? motion.y : 0),
    );
  });
  const keys = new KeyTilt(signal);
  motion = new Motion(signal);
  if (motion.needsPermission) motion.onFirstReading = introduce;
  player.addEventListener('play', () => motion.level(), { signal });
  signal.addEventListener('abort', () => dismiss('sensor'));
  introduce();
}

function motionControls() {
  if (motion.heard || motion.needsPermission) {
    return [
      switchField('Tilt by moving this device', usesMotion, (on) => {
        usesMotion = on;
      }),
      hint('However you hold it when the game goes on counts as level.'),
      motion.needsPermission && button('Allow motion', () => motion.askPermission()),
    ];
  }
  const reason = isSecureContext
    ? 'This device has not reported any motion.'
    : 'Browsers give motion only to pages on HTTPS.';
  return [hint(reason)];
}

export function open() {
  openDialog(
    { title: 'Tilt' },
    motionControls(),
    h(
      'ul',
      { className: 'rows' },
      row('Keys', 'I tilts away, K towards you, J left and L right.'),
      row('Gamepad', 'The right stick.'),
    ),
  );
}
