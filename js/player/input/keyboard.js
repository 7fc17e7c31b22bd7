import { SOURCE } from './joypad.js';
import { Matcher } from './matcher.js';

/** @import { Bindings } from "./bindings.js" */
/** @import { Joypad } from "./joypad.js" */

/** Elements that need every key for themselves. */
const TYPING =
  'input, textarea, select, dialog, [contenteditable], [role=dialog], [role=menu], [popover]';
/** Elements that Enter and Space operate. */
const PRESSABLE = 'button, a[href], summary, [role=button]';
const PRESSING_KEYS = ['Enter', 'NumpadEnter', 'Space'];

export class Keyboard {
  /** Whether to take keys from the whole page, and not only while the player has focus. */
  wholePage = false;
  /** Called with the controls of each key that the player takes. @type {(pressed: number) => void} */
  onUse = () => {};

  #joypad;
  #matcher = new Matcher({});
  /** @type {Set<string>} */
  #down = new Set();

  /** @param {Joypad} joypad */
  constructor(joypad) {
    this.#joypad = joypad;
  }

  /** @param {Bindings} bindings */
  bind(bindings) {
    this.#matcher = new Matcher(bindings);
    this.#update();
  }

  /** @param {HTMLElement} host @param {AbortSignal} signal @param {() => boolean} hasGame */
  connect(host, signal, hasGame) {
    /** @param {KeyboardEvent} event */
    const press = (event) => hasGame() && this.#press(event);
    host.addEventListener('keydown', (event) => this.wholePage || press(event), { signal });
    window.addEventListener('keydown', (event) => this.wholePage && press(event), { signal });
    window.addEventListener('keyup', (event) => this.#release(event), { signal, capture: true });
    window.addEventListener('blur', () => this.#releaseAll(), { signal });
    signal.addEventListener('abort', () => this.#releaseAll());
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const bound = this.#matcher.inputs.includes(event.code);
    if (!bound || event.defaultPrevented || this.#isShortcut(event) || belongsToPage(event)) return;
    event.preventDefault();
    // A repeat with no press before it is a key that was already down for something else.
    if (event.repeat) return;
    const before = this.#held();
    this.#down.add(event.code);
    this.onUse(this.#held() & ~before);
    this.#update();
  }

  /** A modifier makes a browser shortcut, unless it is bound, alone or with this key.
   * @param {KeyboardEvent} event */
  #isShortcut({ code, ctrlKey, altKey, metaKey }) {
    /** @param {string} key */
    const bound = (key) => ['Left', 'Right'].some((side) => this.#matcher.binds(key + side, code));
    return metaKey || (ctrlKey && !bound('Control')) || (altKey && !bound('Alt'));
  }

  /** @param {KeyboardEvent} event */
  #release({ code, key }) {
    // macOS reports no release for a key that went up while Command was down.
    if (key === 'Meta') this.#releaseAll();
    else if (this.#down.delete(code)) this.#update();
  }

  #releaseAll() {
    this.#down.clear();
    this.#update();
  }

  #held() {
    const matcher = this.#matcher;
    for (const [index, code] of matcher.inputs.entries()) matcher.set(index, this.#down.has(code));
    return matcher.held();
  }

  #update() {
    this.#joypad.set(SOURCE.keyboard, this.#held());
  }
}

/** @param {KeyboardEvent} event */
function belongsToPage(event) {
  const selector = PRESSING_KEYS.includes(event.code) ? `${TYPING}, ${PRESSABLE}` : TYPING;
  for (const target of event.composedPath()) {
    if (!(target instanceof Element)) continue;
    if (target.matches(selector)) return true;
    // A player that is itself inside a dialog still takes its keys.
    if (target.localName === 'dotclock-player') break;
  }
  return false;
}
