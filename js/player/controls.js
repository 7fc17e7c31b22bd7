// Connects keys, fingers, gamepads and the element's own buttons to a player's joypads.
import { ACTION_BITS, BIT, BUTTON_BITS, CONTROL_NAMES } from './input/bindings.js';
import { vibrate } from './input/haptics.js';
import { Keyboard } from './input/keyboard.js';
import { Touch } from './input/touch.js';

/** @import { Control } from "./input/bindings.js" */
/** @import { Playback } from "./playback.js" */
/** @import { Settings } from "./settings.js" */
/** @import { View } from "./ui/view.js" */

const HAPTIC_MS = 8;
/** Browsers differ in which of these may start sound. */
const GESTURES = ['pointerdown', 'pointerup', 'touchend', 'click', 'keydown'];

export class Controls {
  #playback;
  #view;
  #touch;
  #act;
  /** @type {import('./ui/pad-layout.js').PadLayout | undefined} */
  #padLayout;

  /**
   * @param {Playback} playback @param {View} view @param {ShadowRoot} root
   * @param {(action: Control) => void} act Called for each control that acts once.
   */
  constructor(playback, view, root, act) {
    const { peripherals } = playback;
    const [joypad] = peripherals.joypads;
    this.#playback = playback;
    this.#view = view;
    this.#act = act;
    this.keyboard = new Keyboard(joypad);
    this.#touch = new Touch(joypad, root);

    joypad.onChange = (pressed) => {
      if (pressed & BIT['fast-forward']) this.#toggleFastForward();
      this.showHeld();
      if (!(pressed & ACTION_BITS)) return;
      for (const name of CONTROL_NAMES) if (pressed & ACTION_BITS & BIT[name]) act(name);
    };
    this.keyboard.onUse = (pressed) => {
      this.#use(pressed, false);
      // From a button that was clicked, Enter would press that again and not Start.
      if (pressed & BUTTON_BITS && !playback.partner) view.focus();
    };
    peripherals.gamepads.onUse = (pressed) => this.#use(pressed, false);
    this.#touch.onPress = (pressed, byFinger) => {
      if (byFinger && peripherals.settings.haptics) vibrate(HAPTIC_MS);
      this.#use(pressed, view.touch);
    };

    const { room, pause, mute, fullscreen } = view.parts;
    room.addEventListener('click', ({ target }) => {
      if (target instanceof Element && target.closest('.play, .cover:not(.asking *)'))
        playback.play();
    });
    for (const [name, button] of Object.entries({ pause, mute, fullscreen })) {
      button.addEventListener('click', ({ detail }) => {
        if (detail > 0) view.focus();
        act(/** @type {Control} */ (name));
      });
    }
  }

  /** @param {Settings} settings */
  configure({ keys, gamepads, turbo, layout }) {
    this.keyboard.bind(keys);
    this.#playback.peripherals.gamepads.bind(gamepads);
    this.#touch.turbo = turbo;
    // If it cannot be fetched, the controls stay in their usual places.
    if (layout || this.#padLayout) this.#showLayout().catch(() => {});
  }

  /** Lights the buttons that are held, and fast-forward for as long as it is switched on. */
  showHeld() {
    const { peripherals, loop } = this.#playback;
    const held = peripherals.joypads[0].held | (loop.speed > 1 ? BIT['fast-forward'] : 0);
    this.#view.showHeld(held);
    this.#padLayout?.showHeld(held);
  }

  /** @param {HTMLElement} host @param {AbortSignal} signal */
  connect(host, signal) {
    const playback = this.#playback;
    const { peripherals } = playback;
    const view = this.#view;
    const options = { signal, capture: true };
    this.keyboard.connect(host, signal, () => peripherals.game !== null);
    this.#touch.connect(signal);
    peripherals.gamepads.connect(signal);
    for (const type of GESTURES) window.addEventListener(type, () => playback.onGesture(), options);

    view.parts.shell.addEventListener(
      'pointerdown',
      ({ target, pointerType }) => {
        peripherals.gamepads.claim();
        view.flag('tabbed', false);
        // The page's own toolbar keeps its focus, and nothing may move under a tap on a button.
        if (!(target instanceof Element) || target.getRootNode() !== host.shadowRoot) return;
        if (target.closest('.bar > button, .message')) return;
        view.focus();
        if (pointerType === 'touch' && !target.closest('.play')) view.preferTouch(true);
      },
      options,
    );
    // A press on the shell would otherwise hand focus to the page.
    view.parts.shell.addEventListener(
      'mousedown',
      (event) =>
        event.target instanceof Element &&
        event.target.matches('.shell, .stage, .room, .legend, .legend *') &&
        event.preventDefault(),
      options,
    );
    // The focus ring is for finding the game with Tab, not for the whole time it is played.
    window.addEventListener(
      'keydown',
      ({ key }) => key === 'Tab' && view.flag('tabbed', true),
      options,
    );
  }

  async #showLayout() {
    const { PadLayout } = await import('./ui/pad-layout.js');
    const view = this.#view;
    this.#padLayout ??= new PadLayout(view.parts.shell, (button) => view.wording.write(button));
    this.#padLayout.show(this.#playback.peripherals.settings.layout);
  }

  #toggleFastForward() {
    const { peripherals, loop } = this.#playback;
    const { fastForwardToggle, fastForwardSpeed } = peripherals.settings;
    if (fastForwardToggle) loop.speed = loop.speed > 1 ? 1 : fastForwardSpeed;
  }

  /** @param {number} pressed @param {boolean} touching */
  #use(pressed, touching) {
    if (!(pressed & BUTTON_BITS)) return;
    const playback = this.#playback;
    playback.peripherals.touching = touching;
    if (!touching) this.#view.preferTouch(false);
    const starts = pressed & (BIT.a | BIT.start);
    if (starts && playback.status === 'ready') playback.play();
    else if (starts && playback.status === 'empty') this.#act('start');
  }
}
