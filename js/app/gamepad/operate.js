// Works one control. What a browser would open for a list, a colour or text takes no gamepad, so
// each of them gets a dialog of ours.
import { h } from '../../common/dom.js';
import { openDialog } from '../ui/dialog.js';
import { field } from '../ui/fields.js';
import { button } from '../ui/notices.js';

/** @typedef {HTMLInputElement | HTMLTextAreaElement} TextField */

const ARROW_KEYS = { up: 'ArrowUp', down: 'ArrowDown', left: 'ArrowLeft', right: 'ArrowRight' };
/** Presses that take a slider from end to end, at most. */
const SLIDER_STEPS = 20;
const CHARACTERS = '1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-.:+';
const CLICKED_INPUTS = ['checkbox', 'radio', 'button', 'submit', 'reset', 'file', 'range'];

/** @param {TextField | HTMLSelectElement} control @param {string[]} [types] */
function announceChange(control, types = ['input', 'change']) {
  for (const type of types) control.dispatchEvent(new Event(type, { bubbles: true }));
}

/** @param {TextField | HTMLSelectElement} control */
const nameOf = (control) =>
  control.getAttribute('aria-label') ??
  document.createTreeWalker(control.labels?.[0] ?? h('p'), NodeFilter.SHOW_TEXT).nextNode()
    ?.textContent ??
  'Choose';

/**
 * Offers a direction to the control: as an arrow key, which its listener may cancel to take it, or
 * to move a slider.
 * @param {HTMLElement} control @param {import('./focus.js').Direction} direction
 * @returns {boolean} whether it was taken
 */
export function adjust(control, direction) {
  // It does not bubble, or the player would take it for a key of the game's.
  const key = new KeyboardEvent('keydown', { key: ARROW_KEYS[direction], cancelable: true });
  if (!control.dispatchEvent(key)) return true;
  if (!(control instanceof HTMLInputElement) || control.type !== 'range') return false;
  if (direction === 'up' || direction === 'down') return false;
  const span = Number(control.max || 100) - Number(control.min);
  const step = Math.max(span / SLIDER_STEPS, Number(control.step || 1) || 0);
  control.valueAsNumber += direction === 'left' ? -step : step;
  announceChange(control);
  return true;
}

/** @param {HTMLElement} control */
export function press(control) {
  if (control instanceof HTMLSelectElement) return chooseOption(control);
  const isField =
    control instanceof HTMLTextAreaElement ||
    (control instanceof HTMLInputElement && !CLICKED_INPUTS.includes(control.type));
  if (!isField || control.readOnly) control.click();
  else if (control.type === 'color') mixColour(control);
  else typeText(control);
}

/** @param {HTMLSelectElement} select */
function chooseOption(select) {
  const choices = [...select.options].map(({ label, index, selected, disabled }) => {
    const choose = () => {
      dialog.close();
      if (selected) return;
      select.selectedIndex = index;
      announceChange(select);
    };
    return button(label, choose, { disabled, autofocus: selected, 'aria-pressed': selected });
  });
  const dialog = openDialog(
    { title: nameOf(select), className: 'prompt' },
    h('div', { className: 'choices options' }, choices),
  );
}

/** @param {TextField} input */
function mixColour(input) {
  const swatch = h('span', { className: 'card typed' });
  const sliders = ['Red', 'Green', 'Blue'].map((name, i) => {
    const value = Number.parseInt(input.value.slice(1 + 2 * i, 3 + 2 * i), 16);
    const slider = h('input', { type: 'range', max: 255, value, autofocus: i === 0, oninput: mix });
    return { slider, row: field(name, slider) };
  });
  function mix() {
    const parts = sliders.map(({ slider }) => slider.valueAsNumber.toString(16).padStart(2, '0'));
    input.value = swatch.style.background = `#${parts.join('')}`;
    announceChange(input);
  }
  swatch.style.background = input.value;
  openDialog(
    { title: nameOf(input), className: 'prompt' },
    swatch,
    sliders.map(({ row }) => row),
  );
}

/** @param {TextField} input */
function typeText(input) {
  const shown = h('output', { className: 'card typed' }, input.value);
  /** @param {(text: string) => string} edit */
  const change = (edit) => () => {
    const limit = input.maxLength < 0 ? undefined : input.maxLength;
    input.value = shown.value = edit(shown.value).slice(0, limit);
    announceChange(input, ['input']);
  };
  /** @type {(label: string, typed: string, autofocus?: boolean) => HTMLElement} */
  const key = (label, typed, autofocus) =>
    button(
      label,
      change((text) => text + typed),
      { autofocus },
    );
  const keys = [...CHARACTERS].map((character, i) => key(character, character, i === 0));
  const erase = change((text) => [...text].slice(0, -1).join(''));
  const dialog = openDialog(
    { title: nameOf(input), className: 'prompt' },
    shown,
    h('div', { className: 'letters' }, keys),
    h(
      'div',
      { className: 'actions' },
      key('Space', ' '),
      button('Delete', erase),
      button('Done', () => dialog.close(), { className: 'primary' }),
    ),
  );
  dialog.addEventListener('close', () => announceChange(input, ['change']));
}
