// Arranging the on-screen controls in place: a clear dialog over the player, with a handle on each
// control and a card of options.
import { addStyles, h } from '../../common/dom.js';
import { OPACITIES, SIZES } from '../../player/input/layout.js';
import { player } from '../game/current.js';
import { findCommand } from '../game/features.js';
import { closeDialogs, openDialog } from '../ui/dialog.js';
import { field } from '../ui/fields.js';
import { button, notify } from '../ui/notices.js';
import {
  arrangement,
  changeArrangement,
  changeLayout,
  layout,
  orientation,
  place,
  setHand,
  shell,
} from './changes.js';
import css from './editor.css';
import { createHandles } from './handles.js';

/** The extra buttons, as they are offered. */
const EXTRAS = {
  Turbo: ['turbo-a', 'turbo-b'],
  'Save, load': ['save-state', 'load-state'],
  'A+B+Start+Select': ['a+b+start+select'],
};

addStyles(css);

/** @type {(range: { min: number, max: number }, change: (value: number) => unknown) => HTMLInputElement} */
function slider({ min, max }, change) {
  const input = h('input', { type: 'range', min: min * 100, max: max * 100, step: 5 });
  input.oninput = () => change(input.valueAsNumber / 100);
  return input;
}

/** @type {(label: string, isOn: () => boolean, set: (on: boolean) => unknown) => { chip: HTMLElement, isOn: () => boolean }} */
const toggle = (label, isOn, set) => ({ chip: button(label, () => set(!isOn())), isOn });

/** @param {string} label @param {string[]} names */
function extraToggle(label, names) {
  const extras = () => layout().extras ?? [];
  const others = () => extras().filter((name) => !names.includes(name));
  return toggle(
    label,
    () => names.some((name) => extras().includes(name)),
    (on) => changeLayout({ extras: on ? [...others(), ...names] : others() }),
  );
}

function reset() {
  const before = player.settings.layout;
  if (!before) return;
  player.configure({ layout: null });
  const actions = { Undo: () => player.configure({ layout: before }) };
  notify('The usual layout is back.', { actions });
}

export function open() {
  let selected = { name: 'dpad', label: 'Direction pad' };
  const { layer, follow } = createHandles((name, label) => {
    selected = { name, label };
    update();
  });
  const size = slider(SIZES, (value) => place(selected.name, { size: value }));
  const opacity = slider(OPACITIES, (value) => changeArrangement({ opacity: value }));
  const sizeField = field('Size', size);
  const toggles = [
    toggle('Left-handed', () => layout().leftHanded ?? false, setHand),
    ...Object.entries(EXTRAS)
      .filter(([, names]) => !names.includes('save-state') || findCommand('save-state'))
      .map(([label, names]) => extraToggle(label, names)),
  ];
  const summary = h('summary', {}, 'Drag any button');
  const options = h(
    'details',
    {},
    summary,
    sizeField,
    field('Opacity', opacity),
    h(
      'div',
      { className: 'actions' },
      toggles.map(({ chip }) => chip),
      button('Reset', reset, { className: 'danger' }),
    ),
  );
  const done = button('Done', () => dialog.close(), { className: 'primary done', autofocus: true });

  function update() {
    follow();
    const { buttons, opacity: shown = 1 } = arrangement();
    dialog.dataset.orientation = orientation();
    /** @type {Element} */ (sizeField.firstChild).textContent = `Size of ${selected.label}`;
    size.valueAsNumber = 100 * (buttons?.[selected.name]?.size ?? 1);
    opacity.valueAsNumber = 100 * shown;
    for (const { chip, isOn } of toggles) chip.setAttribute('aria-pressed', String(isOn()));
    for (const handle of layer.querySelectorAll('button'))
      handle.classList.toggle('selected', handle.name === selected.name);
  }

  closeDialogs();
  // The pad is shown whatever was last played with, and the setting stays as it is.
  player.setAttribute('controls', 'touch');
  const dialog = openDialog(
    { title: 'Arrange the buttons', className: 'layout-editor' },
    h('div', { className: 'layout-options' }, done, options),
    layer,
  );
  // Whatever moves a control, even a turn of the phone, changes a style or class in the shell.
  const observer = new MutationObserver(update);
  observer.observe(shell(), { subtree: true, childList: true, attributes: true });
  dialog.addEventListener('close', () => {
    observer.disconnect();
    player.removeAttribute('controls');
  });
  // In a small frame, the options would cover the controls.
  options.open = !shell().classList.contains('compact');
  update();
}
