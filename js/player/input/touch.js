// The on-screen controls. What is held is worked out afresh from the live pointers on every event,
// so nothing can stick, and a finger can slide from one button to the next.
import { BIT, TURBO_SHIFT } from './bindings.js';
import { SOURCE } from './joypad.js';

/** @import { Control } from "./bindings.js" */
/** @import { Joypad } from "./joypad.js" */

/** As a part of the pad's radius. */
const DEAD_ZONE = 0.16;
/** A straight direction gets 54 degrees and a diagonal 36: games want straight ones more often. */
const DIAGONAL_SLOPE = Math.tan((27 * Math.PI) / 180);
/** How far A and B reach, as a part of their width. Where they overlap, both press. */
const FACE_REACH = 0.86;
/** CSS pixels by which the other buttons, and the pad, may be missed. */
const MARGIN = 4;
const PAD_MARGIN = 16;

/**
 * The directions for a point on the pad.
 * @param {number} x @param {number} y From its centre, as parts of its radius.
 */
export function padDirections(x, y) {
  if (Math.hypot(x, y) < DEAD_ZONE) return 0;
  const horizontal =
    Math.abs(x) > Math.abs(y) * DIAGONAL_SLOPE ? (x > 0 ? BIT.right : BIT.left) : 0;
  const vertical = Math.abs(y) > Math.abs(x) * DIAGONAL_SLOPE ? (y > 0 ? BIT.down : BIT.up) : 0;
  return horizontal | vertical;
}

/** @param {DOMRect} box @param {number} x @param {number} y @param {number} margin */
const within = (box, x, y, margin) =>
  box.width > 0 &&
  x >= box.left - margin &&
  x <= box.right + margin &&
  y >= box.top - margin &&
  y <= box.bottom + margin;

/** @param {DOMRect} box */
const centre = (box) => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });

/** @type {(box: DOMRect, x: number, y: number, widths: number) => boolean} */
const isNear = (box, x, y, widths) =>
  Math.hypot(x - centre(box).x, y - centre(box).y) < box.width * widths;

/** The controls that an on-screen button presses. @param {HTMLElement} button */
export const controlsOf = ({ dataset }) =>
  (dataset.button ?? dataset.direction ?? '')
    .split('+')
    .reduce((controls, name) => controls | BIT[/** @type {Control} */ (name)], 0);

export class Touch {
  /** Called when something new is pressed. @type {(pressed: number, byFinger: boolean) => void} */
  onPress = () => {};
  /** Whether A and B repeat while held. */
  turbo = false;

  #joypad;
  #root;
  /** @type {Map<number, { onPad: boolean, controls: number, isTouch: boolean }>} */
  #pointers = new Map();
  #held = 0;
  /** @type {{ control: string, controls: number, box: DOMRect }[]} */
  #targets = [];

  /**
   * @param {Joypad} joypad
   * @param {ShadowRoot} root Holds `[data-button]` elements inside `.surface` elements.
   */
  constructor(joypad, root) {
    this.#joypad = joypad;
    this.#root = root;
  }

  /** @param {AbortSignal} signal */
  connect(signal) {
    const options = { signal, passive: false };
    for (const surface of this.#root.querySelectorAll('div.surface')) {
      if (!(surface instanceof HTMLElement)) continue;
      surface.addEventListener('pointerdown', (event) => this.#down(event, surface), options);
      surface.addEventListener('pointermove', (event) => this.#move(event), options);
      surface.addEventListener('click', (event) => this.#activate(event), options);
      // iOS zooms and shows its magnifier whatever touch-action says.
      for (const type of ['touchstart', 'touchend', 'contextmenu']) {
        surface.addEventListener(
          type,
          (event) => event.cancelable && event.preventDefault(),
          options,
        );
      }
    }
    const anywhere = { signal, capture: true };
    for (const type of /** @type {const} */ (['pointerup', 'pointercancel'])) {
      window.addEventListener(type, (event) => this.#up(event.pointerId), anywhere);
    }
    for (const type of /** @type {const} */ (['touchend', 'touchcancel'])) {
      window.addEventListener(
        type,
        (event) => event.touches.length || this.#liftFingers(),
        anywhere,
      );
    }
    window.addEventListener('blur', () => this.releaseAll(), { signal });
    signal.addEventListener('abort', () => this.releaseAll());
  }

  releaseAll() {
    this.#pointers.clear();
    this.#update();
  }

  /** @param {PointerEvent} event @param {HTMLElement} surface */
  #down(event, surface) {
    if (event.button !== 0) return;
    event.preventDefault();
    this.#targets = [...this.#root.querySelectorAll('.surface [data-button]')].map((element) => ({
      control: element.getAttribute('data-button') ?? '',
      controls: controlsOf(/** @type {HTMLElement} */ (element)),
      box: element.getBoundingClientRect(),
    }));
    const onPad = within(this.#box('dpad'), event.clientX, event.clientY, PAD_MARGIN);
    const direct = this.#buttonsAt(event.clientX, event.clientY);
    const isTouch = event.pointerType === 'touch';
    this.#pointers.set(event.pointerId, { onPad: onPad && !direct, controls: 0, isTouch });
    if (event.isTrusted) surface.setPointerCapture(event.pointerId);
    this.#move(event);
  }

  /** @param {PointerEvent} event */
  #move({ pointerId, clientX, clientY }) {
    const pointer = this.#pointers.get(pointerId);
    if (!pointer) return;
    if (pointer.onPad) {
      // A thumb that began on the pad steers even after it has slid off.
      const box = this.#box('dpad');
      const { x, y } = centre(box);
      pointer.controls = padDirections(
        (2 * (clientX - x)) / box.width,
        (2 * (clientY - y)) / box.height,
      );
    } else {
      pointer.controls = this.#buttonsAt(clientX, clientY);
    }
    this.#update();
  }

  /** @param {number} pointerId */
  #up(pointerId) {
    if (this.#pointers.delete(pointerId)) this.#update();
  }

  /** No finger is on the glass, whatever pointer events were lost. */
  #liftFingers() {
    for (const [id, { isTouch }] of this.#pointers) if (isTouch) this.#up(id);
  }

  /** A screen reader or a keyboard presses a button with a click and no pointer. @param {MouseEvent} event */
  #activate({ detail, target }) {
    const button = detail === 0 && target instanceof Element ? target.closest('button') : null;
    if (!button) return;
    this.#joypad.set(SOURCE.touch, this.#held | controlsOf(button));
    this.#joypad.set(SOURCE.touch, this.#held);
  }

  /** @param {string} name */
  #box(name) {
    return this.#targets.find(({ control }) => control === name)?.box ?? new DOMRect();
  }

  /** @param {number} x @param {number} y */
  #buttonsAt(x, y) {
    for (const { control, controls, box } of this.#targets) {
      const plain = control !== 'dpad' && control !== 'a' && control !== 'b';
      if (plain && within(box, x, y, MARGIN)) return controls;
    }
    /** @param {number} reach */
    const faceWithin = (reach) =>
      (isNear(this.#box('a'), x, y, reach) ? BIT.a : 0) |
      (isNear(this.#box('b'), x, y, reach) ? BIT.b : 0);
    // A finger on a button means that one, however close the user has put the others.
    return faceWithin(0.5) || (within(this.#box('dpad'), x, y, 0) ? 0 : faceWithin(FACE_REACH));
  }

  #update() {
    let held = 0;
    let byFinger = false;
    for (const { controls, isTouch } of this.#pointers.values()) {
      held |= controls;
      byFinger ||= isTouch;
    }
    const pressed = held & ~this.#held;
    this.#held = held;
    if (pressed) this.onPress(pressed, byFinger);
    const repeating = this.turbo ? held & (BIT.a | BIT.b) : 0;
    this.#joypad.set(SOURCE.touch, (held & ~repeating) | (repeating << TURBO_SHIFT));
  }
}
