// Labelled controls, one to a row.
import { h } from '../../common/dom.js';
import { attempt } from './notices.js';

/** @typedef {string | [label: string, hint: string]} Label */

/** @type {(label: Label, control: HTMLElement) => HTMLLabelElement} */
export function field(label, control) {
  const [text, hint] = [label].flat();
  const words = h('span', {}, text, hint && h('span', { className: 'hint' }, ` ${hint}`));
  return h('label', { className: 'field' }, words, control);
}

/** @type {(label: Label, checked: boolean, change: (checked: boolean) => unknown) => HTMLElement} */
export function switchField(label, checked, change) {
  const input = h('input', { type: 'checkbox', role: 'switch', checked });
  input.onchange = () => attempt(() => change(input.checked));
  return field(label, input);
}

/**
 * @template T
 * @param {Label} label
 * @param {Array<[T, string]>} options each value with its name
 * @param {T} value
 * @param {(value: T) => unknown} change
 */
export function selectField(label, options, value, change) {
  const select = h(
    'select',
    {},
    options.map(([, name]) => h('option', {}, name)),
  );
  select.selectedIndex = options.findIndex(([option]) => option === value);
  select.onchange = () => attempt(() => change(options[select.selectedIndex][0]));
  return field(label, select);
}

/** @param {string} text */
export const heading = (text) => h('h3', {}, text);

/** @param {string} text */
export const hint = (text) => h('p', { className: 'hint' }, text);

/**
 * A list row: what it is on the left, what can be done with it on the right.
 * @type {(name: string, detail: string, ...controls: import('../../common/dom.js').Child[]) => HTMLElement}
 */
export const row = (name, detail, ...controls) =>
  h(
    'li',
    {},
    h('span', { className: 'grow' }, name, h('span', { className: 'hint' }, ` ${detail}`)),
    ...controls,
  );

/**
 * Draws a part of a panel again, leaving the keyboard's focus where it was.
 * @param {HTMLElement} part
 * @param {() => unknown} draw
 */
export async function redraw(part, draw) {
  const controls = () => [...part.querySelectorAll('button')];
  const focused = controls().findIndex((control) => control.matches(':focus'));
  await draw();
  if (focused >= 0)
    (controls()[focused] ?? part.closest('dialog')?.querySelector('button'))?.focus();
}
