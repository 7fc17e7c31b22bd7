// The element's attributes: what each means, and what a change of it does.

/** @import { ModelChoice } from "../engine/index.js" */
/** @import { DotclockPlayer } from "./element.js" */
/** @import { LoadOptions } from "./loader.js" */

/** These show in place of the setting of the same name, without changing it. */
const SETTING_ATTRIBUTES = ['palette', 'controls', 'scaling'];

/** `bare` and `click-to-play` are read when they matter, so they are not observed. */
export const OBSERVED_ATTRIBUTES = [
  'src',
  'patch',
  'save-id',
  'model',
  'muted',
  'keyboard',
  ...SETTING_ATTRIBUTES,
];

/**
 * What attributes need of the element beyond its public members.
 * @typedef {object} Internals
 * @property {() => boolean} isConnected
 * @property {() => boolean} isLoading
 * @property {() => void} applySettings
 * @property {(wholePage: boolean) => void} setKeyboard
 * @property {(error: Error) => void} report
 */

export class Attributes {
  /** The settings that attributes override. @type {Record<string, string>} */
  overrides = {};
  #element;
  #internals;
  #loadQueued = false;

  /** @param {DotclockPlayer} element @param {Internals} internals */
  constructor(element, internals) {
    this.#element = element;
    this.#internals = internals;
  }

  /** Fills in what a call of load() left out. @param {LoadOptions} options */
  withDefaults(options) {
    const element = this.#element;
    return {
      ...options,
      model: options.model ?? /** @type {ModelChoice | null} */ (element.getAttribute('model')),
      saveId: options.saveId ?? element.getAttribute('save-id'),
      paused: options.paused ?? element.hasAttribute('click-to-play'),
    };
  }

  /** @param {string} name @param {string | null} before @param {string | null} value */
  changed(name, before, value) {
    const element = this.#element;
    const internals = this.#internals;
    if (name === 'keyboard') {
      internals.setKeyboard(value === 'page');
    } else if (name === 'muted') {
      element.muted = value !== null;
    } else if (SETTING_ATTRIBUTES.includes(name)) {
      if (value === null) delete this.overrides[name];
      else this.overrides[name] = value;
      internals.applySettings();
    } else if (before === value || !internals.isConnected()) {
      // The other attributes are read when the game is loaded.
    } else if (name === 'model' && !internals.isLoading()) {
      element.setModel(/** @type {ModelChoice} */ (value ?? 'auto')).catch(internals.report);
    } else if (element.src || name === 'src') {
      this.loadSource();
    }
  }

  /** An empty string switches it on, as in HTML. @param {string} name @param {unknown} on */
  toggle(name, on) {
    this.#element.toggleAttribute(name, on === '' || Boolean(on));
  }

  /** Loads what `src` names: once, however many attributes a script changes in one go. */
  async loadSource() {
    if (this.#loadQueued) return;
    this.#loadQueued = true;
    await undefined;
    this.#loadQueued = false;
    const element = this.#element;
    if (!element.src || !this.#internals.isConnected()) element.eject();
    // A failure fires the error event.
    else element.load(element.src, { patch: element.getAttribute('patch') }).catch(() => {});
  }

  /** A property that was set before the element was defined hides its accessor, until set again. */
  upgradeProperties() {
    const element = this.#element;
    for (const [name, value] of Object.entries(element)) {
      if (!(name in Object.getPrototypeOf(element))) continue;
      Reflect.deleteProperty(element, name);
      try {
        Reflect.set(element, name, value);
      } catch (error) {
        // The script that set it has moved on, and a bad value must not stop the player.
        this.#internals.report(/** @type {Error} */ (error));
      }
    }
  }
}
