// The small parts that the debugger's panels are made of.
import { fill, h } from '../../common/dom.js';
import { icon } from '../ui/dom.js';
import { attempt, button } from '../ui/notices.js';
import { addressText, codeText } from './format.js';

/**
 * @import { Child } from '../../common/dom.js'
 * @import { Picture, Place } from '../../debug/index.js'
 * @import { Session } from './session.js'
 *
 * @typedef {object} Panel
 * @property {string} name
 * @property {HTMLElement} element
 * @property {() => void} update draws it, whenever it is in view and something has changed
 * @property {(what: any) => void} [show] takes what `session.show()` was given
 * @property {() => number} [count] for its tab
 */

export const ICONS = {
  history: 'M4 12a8 8 0 1 0 3-6.2M4 4v4h4M12 8v4l3 2',
  watch: 'M2 12c5-9 15-9 20 0-5 9-15 9-20 0zM10 12a2 2 0 1 0 4 0 2 2 0 1 0-4 0',
  remove: 'M6 6l12 12M18 6L6 18',
};

/** @type {(label: string, path: string, action: () => unknown) => HTMLButtonElement} */
export const iconButton = (label, path, action) =>
  button(icon(path), action, { className: 'tool', 'aria-label': label, title: label });

/** @type {(text: string, action: () => unknown) => HTMLButtonElement} */
export const link = (text, action) => button(text, action, { className: 'link' });

/** @type {(session: Session, place: Place) => HTMLButtonElement} */
export const codeLink = (session, place) => link(codeText(place), () => session.showCode(place));

/** @type {(session: Session, place: Place) => Child} */
export const memoryLink = (session, place) =>
  place.bank === 'palette'
    ? addressText(place)
    : link(addressText(place), () => session.show('Memory', place));

/** @type {(session: Session, what: string, place: Place, options?: { length?: number, before?: number }) => HTMLButtonElement} */
export const writerButton = (session, what, place, options) =>
  button([icon(ICONS.history), 'Who wrote it?'], () => session.goToWriter(place, options), {
    'aria-label': `Who wrote it? ${what}`,
  });

/** A value that is changed by typing over it.
 * @type {(label: string, text: string, commit: (text: string) => unknown) => HTMLInputElement} */
export const valueInput = (label, text, commit) =>
  textInput(label, {
    className: 'value',
    defaultValue: text,
    onchange(/** @type {{ target: HTMLInputElement }} */ { target }) {
      target.defaultValue = target.value;
      attempt(() => commit(target.value));
    },
    onkeydown(/** @type {{ key: string, target: HTMLInputElement }} */ { key, target }) {
      if (key === 'Escape') target.value = target.defaultValue;
    },
  });

/** @type {(label: string, props?: Record<string, unknown>) => HTMLInputElement} */
export const textInput = (label, props) =>
  h('input', { 'aria-label': label, spellcheck: false, autocapitalize: 'off', ...props });

/** @type {(label: string, options: string[], change?: () => unknown) => HTMLSelectElement} */
export const select = (label, options, change) =>
  h(
    'select',
    { 'aria-label': label, onchange: change && (() => attempt(change)) },
    options.map((name) => h('option', {}, name)),
  );

/** Changes a list's options if they differ, and keeps its choice.
 * @param {HTMLSelectElement} list @param {string[]} names */
export function setOptions(list, names) {
  if ([...list.options].map(({ value }) => value).join('\n') === names.join('\n')) return;
  const { value } = list;
  fill(
    list,
    names.map((name) => h('option', { value: name, selected: name === value }, name)),
  );
}

/** @type {(label: Child, checked: boolean, change: (checked: boolean) => unknown) => HTMLElement} */
export function checkbox(label, checked, change) {
  const onchange = (/** @type {{ target: HTMLInputElement }} */ { target }) =>
    attempt(() => change(target.checked));
  return h(
    'label',
    { className: 'check' },
    h('input', { type: 'checkbox', checked, onchange }),
    label,
  );
}

/** A row of controls. @param {...(Child | Child[])} controls */
export const bar = (...controls) => h('div', { className: 'controls' }, ...controls);

/** A row of controls that Enter sends. @param {() => unknown} submit @param {...Child} controls */
export function form(submit, ...controls) {
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    attempt(submit);
  };
  return h('form', { className: 'controls', onsubmit }, ...controls);
}

/** @type {(columns: string[], rows: Array<Array<Child | Child[]>>) => HTMLTableElement} */
export const table = (columns, rows) =>
  h(
    'table',
    { className: 'list' },
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        columns.map((name) => (name ? h('th', { scope: 'col' }, name) : h('td'))),
      ),
    ),
    h(
      'tbody',
      {},
      rows.map((cells) =>
        h(
          'tr',
          {},
          cells.map((cell) => h('td', {}, cell)),
        ),
      ),
    ),
  );

/** @param {...Child} text */
export const empty = (...text) => h('p', { className: 'empty' }, ...text);

/** @param {...Child} text */
export const faint = (...text) => h('span', { className: 'faint' }, ...text);

/** @param {string} color */
export function swatch(color) {
  const element = h('span', { className: 'swatch' });
  element.style.background = color;
  return element;
}

/** @param {HTMLCanvasElement} canvas */
export const contextOf = (canvas) =>
  /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));

/** @param {Picture} picture @param {HTMLCanvasElement} [canvas] */
export function paint({ width, height, data }, canvas = h('canvas')) {
  Object.assign(canvas, { width, height });
  contextOf(canvas).putImageData(new ImageData(data, width, height), 0, 0);
  return canvas;
}

/** A colour of debugger.css, for a canvas. @param {Element} element @param {string} name */
export const themeColor = (element, name) => getComputedStyle(element).getPropertyValue(name);
