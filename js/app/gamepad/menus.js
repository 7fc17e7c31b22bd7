// Lets a gamepad work the page whenever it is not playing the game: the directions move the focus,
// A or Start presses, and B goes back. It knows only HTML's own controls, so every panel works.
import { addStyles } from '../../common/dom.js';
import { BIT, BUTTON_BITS, defaultPadBindings } from '../../player/input/bindings.js';
import { captures, compilePad, readGamepads, reserved } from '../../player/input/pad-inputs.js';
import { player } from '../game/current.js';
import { notify } from '../ui/notices.js';
import { focusedControl, moveFocus, showFocus, topDialog } from './focus.js';
import css from './gamepad.css';
import { adjust, press } from './operate.js';

const POLL_MS = 16;
/** A direction that is held repeats, as a key does. */
const REPEAT = { afterMs: 400, everyMs: 90 };
const DIRECTIONS = /** @type {const} */ (['up', 'down', 'left', 'right']);

/** By `Gamepad.index`. @type {Map<number, (gamepad: Gamepad) => number>} */
const readers = new Map();
let timer = 0;
let greeted = false;
/** All bits are set while the gamepad is elsewhere, so that what it comes back with is no press. */
let held = -1;
/** The direction that repeats, and when it next does. @type {{ bit: number, at: number }} */
let repeat = { bit: 0, at: 0 };

addStyles(css);
addEventListener('gamepaddisconnected', followGamepads);
player.addEventListener('settingschange', () => readers.clear());
for (const type of ['pointerdown', 'keydown']) {
  addEventListener(type, ({ isTrusted }) => isTrusted && showFocus(false), true);
}

/** To be called whenever a gamepad comes or goes. */
export function followGamepads() {
  const pads = readGamepads().flatMap((pad) => pad ?? []);
  readers.clear();
  clearInterval(timer);
  reserved.controls = 0;
  held = -1;
  if (!pads.length) return;
  timer = window.setInterval(poll, POLL_MS);
  poll();
  if (greeted || pads.some(({ id }) => Object.hasOwn(player.settings.gamepads, id))) return;
  greeted = true;
  notify('Gamepad found. Both shoulder buttons together open the menu.', { topic: 'gamepad' });
}

function readControls() {
  let controls = 0;
  for (const pad of readGamepads()) {
    if (!pad) continue;
    const { gamepads } = player.settings;
    const read =
      readers.get(pad.index) ??
      compilePad(Object.hasOwn(gamepads, pad.id) ? gamepads[pad.id] : defaultPadBindings(pad));
    readers.set(pad.index, read);
    controls |= read(pad);
  }
  return controls;
}

function poll() {
  const dialog = topDialog();
  if (!dialog && !player.paused) {
    // The press that resumed the game is kept from it.
    if (reserved.controls) reserved.controls &= readControls();
    held = -1;
    return;
  }
  reserved.controls = dialog ? ~BIT.menu : BUTTON_BITS;
  const before = held;
  held = captures.size > 0 ? -1 : readControls();
  if (held === -1) return;
  const pressed = held & ~before;
  const direction = dueDirection(pressed);
  if (direction) steer(direction);
  else if (pressed & (BIT.a | BIT.start)) confirm();
  else if (pressed & BIT.b) goBack();
}

/** @param {number} pressed */
function dueDirection(pressed) {
  const now = performance.now();
  const fresh = DIRECTIONS.find((name) => pressed & BIT[name]);
  if (fresh) repeat = { bit: BIT[fresh], at: now + REPEAT.afterMs };
  else if (!(held & repeat.bit)) repeat.bit = 0;
  else if (now >= repeat.at) repeat.at = now + REPEAT.everyMs;
  else return undefined;
  return DIRECTIONS.find((name) => BIT[name] === repeat.bit);
}

/** @param {import('./focus.js').Direction} direction */
function steer(direction) {
  showFocus(true);
  const control = focusedControl();
  if (!control || !adjust(control, direction)) moveFocus(direction);
}

function confirm() {
  showFocus(true);
  const control = focusedControl() ?? moveFocus(null);
  if (control) press(control);
}

function goBack() {
  const dialog = topDialog();
  if (!dialog) moveFocus(null);
  else if (dialog.dispatchEvent(new Event('cancel', { cancelable: true }))) dialog.close();
}
