// The legend of keys and gamepad inputs, where each can be changed, and the on-screen pad's options.

import { addStyles, fill, h } from '../../common/dom.js';
import {
  CONTROL_NAMES,
  CONTROLS,
  DEFAULT_KEYS,
  defaultPadBindings,
} from '../../player/input/bindings.js';
import { captureKey, capturePadInput, rebind, sameBinding } from '../../player/input/capture.js';
import { keyNamer } from '../../player/input/key-names.js';
import { inputsOf } from '../../player/input/matcher.js';
import { PAD_INPUT, readGamepads } from '../../player/input/pad-inputs.js';
import { leftOut, player } from '../game/current.js';
import { findCommand } from '../game/features.js';
import { selectFor, switchFor } from '../settings/panel.js';
import { openDialog } from '../ui/dialog.js';
import { heading, hint, redraw, selectField } from '../ui/fields.js';
import { button, notify } from '../ui/notices.js';
import css from './controls.css';

/**
 * @import { Bindings, Control } from '../../player/input/bindings.js'
 * @typedef {object} Device
 * @property {string} name
 * @property {string} prompt
 * @property {Control[]} [controls] those to list, if not all
 * @property {() => Bindings} bindings
 * @property {(bindings: Bindings | null) => void} bind null for the defaults
 * @property {(input: string) => string} nameOf
 * @property {(signal: AbortSignal) => Promise<string | null>} capture
 */

addStyles(css);

/** A gamepad has no button left to cancel with, so the wait for one ends by itself. */
const PAD_PATIENCE_MS = 10_000;

/** @type {Control[]} */
const ORDER = [
  ...new Set(/** @type {Control[]} */ (['up', 'down', 'left', 'right', ...CONTROL_NAMES])),
];

/** An --only-game export lacks some. @param {Control} control */
function isOffered(control) {
  if (['save-state', 'load-state', 'screenshot'].includes(control)) return !!findCommand(control);
  return control !== 'rewind' || !leftOut('rewind');
}

/** @param {(code: string) => string} nameOf @returns {Device} */
export const keyboard = (nameOf) => ({
  name: 'Keyboard',
  prompt: 'Press a key',
  bindings: () => player.settings.keys,
  bind: (keys) => player.configure({ keys: keys ?? DEFAULT_KEYS }),
  nameOf,
  capture: captureKey,
});

/** @param {string} input */
function padInputName(input) {
  const [, kind, index, way = ''] = PAD_INPUT.exec(input) ?? [];
  return kind === 'b' ? `Button ${index}` : kind === 'a' ? `Axis ${index}${way}` : `Hat ${way}`;
}

/** @param {Gamepad} pad @returns {Device} */
const gamepad = (pad) => ({
  name: pad.id.replace(/\s*\(.*/, '') || 'Gamepad',
  prompt: 'Press or push',
  bindings: () => player.settings.gamepads[pad.id] ?? defaultPadBindings(pad),
  bind(bindings) {
    const { [pad.id]: _, ...others } = player.settings.gamepads;
    player.configure({ gamepads: bindings ? { ...others, [pad.id]: bindings } : others });
  },
  nameOf: (binding) => inputsOf(binding).map(padInputName).join(' + '),
  async capture(signal) {
    const waiting = new AbortController();
    signal.addEventListener('abort', () => waiting.abort());
    setTimeout(() => waiting.abort(), PAD_PATIENCE_MS);
    for (;;) {
      const pressed = await capturePadInput(waiting.signal);
      if (!pressed || pressed.gamepad.id === pad.id) return pressed?.input ?? null;
    }
  },
});

/**
 * @param {Device} device
 * @param {Control} control
 * @param {() => void} changed
 */
function bindingRow(device, control, changed) {
  const inputs = device.bindings()[control]?.map(device.nameOf).join(', ') || 'None';
  async function capture() {
    if (key.ariaPressed === 'true') return;
    const waiting = new AbortController();
    key.focus(); // Safari does not on a click, and the wait ends with the focus.
    key.addEventListener('blur', () => waiting.abort(), { once: true });
    key.closest('dialog')?.addEventListener('close', () => waiting.abort(), waiting);
    Object.assign(key, {
      textContent: device.prompt,
      ariaLabel: device.prompt,
      ariaPressed: 'true',
    });
    const input = await device.capture(waiting.signal);
    waiting.abort();
    Object.assign(key, resting);
    if (!input) return;
    const loser = ORDER.find(
      (other) =>
        other !== control && device.bindings()[other]?.some((held) => sameBinding(held, input)),
    );
    device.bind(rebind(device.bindings(), control, input));
    if (loser) notify(`${device.nameOf(input)} is no longer ${CONTROLS[loser]}.`);
    changed();
  }
  const resting = {
    textContent: inputs,
    ariaLabel: `${CONTROLS[control]}: ${inputs}`,
    ariaPressed: 'false',
  };
  /** @type {HTMLButtonElement} */
  const key = button('', capture, { className: 'binding', ...resting });
  return h('li', {}, CONTROLS[control], key);
}

/** @param {Device} device */
export function legend(device) {
  const part = h('div', { className: 'stack' });
  const again = () => redraw(part, draw);
  const restoreDefaults = () => {
    device.bind(null);
    again();
  };
  function draw() {
    const rows = (device.controls ?? ORDER)
      .filter(isOffered)
      .map((control) => bindingRow(device, control, again));
    fill(part, h('ul', { className: 'rows' }, rows), button('Use the defaults', restoreDefaults));
  }
  draw();
  return part;
}

export async function open() {
  const keys = keyboard(await keyNamer());
  const chooser = h('div');
  const shown = h('div');
  function listDevices() {
    const pads = readGamepads().flatMap((pad) => (pad ? gamepad(pad) : []));
    const first = pads.at(-1) ?? keys;
    const show = (/** @type {Device} */ device) => fill(shown, legend(device));
    fill(
      chooser,
      pads.length
        ? selectField(
            'Device',
            [keys, ...pads].map((device) => [device, device.name]),
            first,
            show,
          )
        : hint('Choose a key to change it. To set up a gamepad, press any of its buttons.'),
    );
    show(first);
  }
  listDevices();
  const touch = [
    heading('On screen'),
    selectFor('controls', 'Buttons', [
      ['auto', 'When touching'],
      ['touch', 'Always'],
    ]),
    button('Arrange the buttons', async () => (await import('../layout/editor.js')).open()),
    switchFor('turbo', ['Turbo', 'A and B repeat while held']),
    switchFor('haptics', ['Haptics', 'A tick for each press']),
    switchFor('rumble', ['Rumble', "A cartridge's motor"]),
  ];
  const physical = [
    heading('Keys and gamepads'),
    chooser,
    hint('Press several together for a combination.'),
    shown,
  ];
  const touchFirst = matchMedia('(pointer: coarse)').matches;
  const dialog = openDialog(
    { title: 'Controls' },
    ...(touchFirst ? [touch, physical] : [physical, touch]),
  );
  const closed = new AbortController();
  dialog.addEventListener('close', () => closed.abort());
  for (const type of ['gamepadconnected', 'gamepaddisconnected']) {
    addEventListener(type, listDevices, closed);
  }
}
