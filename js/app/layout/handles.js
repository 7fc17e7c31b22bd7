// A handle over each on-screen control. It is dragged, or picked up with Enter and moved with the
// arrows, which is also how a gamepad moves it.
import { h } from '../../common/dom.js';
import { moveTo, shell } from './changes.js';

/** CSS pixels for each press of an arrow, and those that a tap may slip. */
const STEP = 8;
const SLIP = 4;
/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {Element} control */
function centreOf(control) {
  const { x, y, width, height } = control.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}

/** @param {HTMLElement} control @param {(name: string, label: string) => void} select */
function createHandle(control, select) {
  const name = control.dataset.button ?? '';
  const label = (control.getAttribute('aria-label') ?? name).replace(/ \(.*/, '');
  const handle = h('button', {
    type: 'button',
    className: 'handle',
    name,
    'aria-label': `Move ${label}`,
    'aria-pressed': false,
  });
  const pickUp = (/** @type {boolean} */ up) => handle.setAttribute('aria-pressed', String(up));
  const pickedUp = () => handle.getAttribute('aria-pressed') === 'true';
  handle.onblur = () => pickUp(false);
  handle.onclick = ({ detail }) => {
    select(name, label);
    if (detail === 0) pickUp(!pickedUp());
  };
  handle.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow || !pickedUp()) return;
    event.preventDefault();
    const { x, y } = centreOf(control);
    moveTo(name, x + arrow[0] * STEP, y + arrow[1] * STEP);
  };
  handle.onpointerdown = (down) => {
    select(name, label);
    handle.setPointerCapture(down.pointerId);
    const from = centreOf(control);
    handle.onpointermove = ({ pointerId, clientX, clientY }) => {
      if (pointerId !== down.pointerId) return;
      const [dx, dy] = [clientX - down.clientX, clientY - down.clientY];
      if (Math.hypot(dx, dy) > SLIP) handle.classList.add('dragged');
      if (handle.classList.contains('dragged')) moveTo(name, from.x + dx, from.y + dy);
    };
  };
  handle.onlostpointercapture = () => {
    handle.onpointermove = null;
    handle.classList.remove('dragged');
  };
  return handle;
}

/**
 * @param {(name: string, label: string) => void} select called when a handle is taken
 * @returns {{ layer: HTMLElement, follow: () => void }} `follow` puts the handles on the controls
 */
export function createHandles(select) {
  const layer = h('div', { className: 'handles' });
  /** @type {Map<Element, HTMLElement>} */
  const handles = new Map();
  function follow() {
    for (const [control, handle] of handles) {
      if (control.isConnected) continue;
      handle.remove();
      handles.delete(control);
    }
    for (const control of shell().querySelectorAll('.side [data-button]')) {
      const handle =
        handles.get(control) ??
        layer.appendChild(createHandle(/** @type {HTMLElement} */ (control), select));
      handles.set(control, handle);
      const { x, y, width, height } = control.getBoundingClientRect();
      handle.hidden = !width || getComputedStyle(control).visibility !== 'visible';
      for (const [side, pixels] of Object.entries({ left: x, top: y, width, height }))
        handle.style.setProperty(side, `${pixels}px`);
    }
  }
  return { layer, follow };
}
