// Moves, sizes and fades the on-screen controls as the `layout` setting says. Loaded when there is
// one. The style sheet still lays them out, and each is shifted from the place that it gives them.
import { addStyles } from '../../common/dom.js';
import { controlsOf } from '../input/touch.js';
import { extrasRow } from './pad-extras.js';
import css from './style/pad-layout.css';

/** @import { Layout, Placement } from "../input/layout.js" */

const SIDES = /** @type {const} */ (['left', 'right']);

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

export class PadLayout {
  #shell;
  #write;
  /** @type {Layout | null} */
  #layout = null;
  #extrasKey = '';
  /** @type {{ button: HTMLElement, controls: number }[]} */
  #extras = [];

  /**
   * @param {HTMLElement} shell
   * @param {(element: HTMLElement) => void} write Gives a button its words.
   */
  constructor(shell, write) {
    this.#shell = shell;
    this.#write = write;
    addStyles(css, /** @type {ShadowRoot} */ (shell.getRootNode()));
    // The sides change size whenever the shell does, or its arrangement.
    const observer = new ResizeObserver(() => this.#place());
    for (const side of this.#all('.side')) observer.observe(side);
  }

  /** @param {Layout | null} layout */
  show(layout) {
    this.#layout = layout;
    this.#showExtras(layout?.extras ?? []);
    this.#shell.classList.toggle('arranged', layout !== null);
    this.#shell.classList.toggle('left-handed', layout?.leftHanded ?? false);
    this.#place();
  }

  /** @param {number} held */
  showHeld(held) {
    for (const { button, controls } of this.#extras)
      button.classList.toggle('down', (held & controls) === controls);
  }

  /** @param {string} selector */
  #all(selector) {
    return /** @type {HTMLElement[]} */ ([...this.#shell.querySelectorAll(selector)]);
  }

  /** @param {string[]} names */
  #showExtras(names) {
    if (names.join() === this.#extrasKey) return;
    this.#extrasKey = names.join();
    for (const row of this.#all('.extras')) row.remove();
    this.#shell.classList.toggle('with-extras', names.length > 0);
    for (const side of names.length ? SIDES : [])
      this.#all(`.side.${side}`)[0].prepend(extrasRow(side, names, this.#write));
    this.#extras = this.#all('.extra').map((button) => ({ button, controls: controlsOf(button) }));
  }

  #place() {
    const shell = this.#shell;
    const orientation = shell.classList.contains('landscape') ? 'landscape' : 'portrait';
    const { opacity = 1, buttons = {} } = this.#layout?.[orientation] ?? {};
    shell.style.setProperty('--pad-opacity', String(opacity));
    shell.classList.toggle('face-apart', Boolean(buttons.a || buttons.b));
    const elements = this.#all('.side [data-button]');
    for (const { style } of elements) style.translate = style.transform = '';
    const usual = elements.map((element) => element.getBoundingClientRect());
    const whole = shell.getBoundingClientRect();
    const safe = safeArea(shell, whole);
    for (const [i, element] of elements.entries()) {
      const placement = buttons[element.dataset.button ?? ''];
      if (placement) shift(element, usual[i], placement, whole, safe);
    }
  }
}

/** The shell without a phone's notch and corners. @param {HTMLElement} shell @param {DOMRect} box */
function safeArea(shell, box) {
  const style = getComputedStyle(shell);
  return {
    left: box.left + parseFloat(style.paddingLeft),
    right: box.right - parseFloat(style.paddingRight),
    top: box.top + parseFloat(style.paddingTop),
    bottom: box.bottom - parseFloat(style.paddingBottom),
  };
}

/**
 * A control stays whole inside the safe area, also on a smaller screen than it was placed on.
 * @param {HTMLElement} element @param {DOMRect} usual @param {Placement} placement
 * @param {DOMRect} whole @param {ReturnType<typeof safeArea>} safe
 */
function shift(element, usual, { x, y, size = 1 }, whole, safe) {
  const fromX = usual.x + usual.width / 2;
  const fromY = usual.y + usual.height / 2;
  const halfWidth = (element.offsetWidth * size) / 2;
  const halfHeight = (element.offsetHeight * size) / 2;
  const wantedX = x === undefined ? fromX : whole.x + x * whole.width;
  const wantedY = y === undefined ? fromY : whole.y + y * whole.height;
  const toX = clamp(wantedX, safe.left + halfWidth, safe.right - halfWidth);
  const toY = clamp(wantedY, safe.top + halfHeight, safe.bottom - halfHeight);
  element.style.translate = `${toX - fromX}px ${toY - fromY}px`;
  // Not the `scale` property, with which a pressed button shrinks.
  element.style.transform = `scale(${size})`;
}
