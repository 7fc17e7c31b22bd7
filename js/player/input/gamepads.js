import { optional } from '../../common/optional.js';
import { BIT, BUTTON_BITS, defaultPadBindings } from './bindings.js';
import { vibrate } from './haptics.js';
import { SOURCE } from './joypad.js';
import { captures, compilePad, readGamepads, reserved } from './pad-inputs.js';

/** @import { Bindings } from "./bindings.js" */
/** @import { Joypad } from "./joypad.js" */

/** With no gamepad known, one is looked for this rarely: the browser allocates for each look. */
const POLLS_PER_SEARCH = 30;
/** While the game is not running, a connected gamepad can still start it. */
const IDLE_POLL_MS = 50;
/** What each player holds for themselves. Anyone may pause or rewind. */
const OWN_BITS = BUTTON_BITS | BIT['turbo-a'] | BIT['turbo-b'];
const RUMBLE_MS = 100;
const RUMBLE_REFRESH_FRAMES = 4;

/** Of several players on a page, the one last used gets the gamepads. @type {Gamepads | null} */
let owner = null;

export class Gamepads {
  /** The one gamepad to use, counted among those connected; null for all. @type {number | null} */
  only = null;
  /** Called when a gamepad presses something. @type {(pressed: number) => void} */
  onUse = () => {};

  #joypads;
  #held;
  /** @type {Record<string, Bindings>} */
  #bindings = {};
  /** By `Gamepad.index`. @type {Map<number, { id: string, read: (gamepad: Gamepad) => number }>} */
  #readers = new Map();
  #pollsToSkip = 0;
  #connected = false;
  #idle = true;
  #idleTimer = 0;
  /** The gamepad that the first player pressed last. @type {Gamepad | null} */
  #inHand = null;
  #rumbleFrames = 0;

  /** @param {Joypad[]} joypads One for each player that a Super Game Boy can have. */
  constructor(joypads) {
    this.#joypads = joypads;
    this.#held = new Int32Array(joypads.length);
  }

  /** @param {Record<string, Bindings>} bindings By `Gamepad.id`. */
  bind(bindings) {
    this.#bindings = bindings;
    this.#readers.clear();
  }

  /** @param {AbortSignal} signal */
  connect(signal) {
    const changed = () => {
      this.#pollsToSkip = 0;
      this.#inHand = null;
      this.setIdle(this.#idle);
    };
    window.addEventListener('gamepadconnected', changed, { signal });
    window.addEventListener('gamepaddisconnected', changed, { signal });
    this.#connected = true;
    changed();
    signal.addEventListener('abort', () => {
      this.#connected = false;
      changed();
      if (owner === this) owner = null;
    });
  }

  claim() {
    owner = this;
  }

  /** @param {boolean} idle Whether the player is in view and runs no frames. */
  setIdle(idle) {
    this.#idle = idle;
    clearInterval(this.#idleTimer);
    if (idle && this.#connected && readGamepads().some(Boolean)) {
      this.#idleTimer = window.setInterval(() => this.poll(1), IDLE_POLL_MS);
    }
  }

  /** @param {number} players With one player, every gamepad is theirs. */
  poll(players) {
    if (captures.size > 0 || this.#pollsToSkip-- > 0) return;
    owner ??= this;
    const gamepads = readGamepads();
    const held = this.#held.fill(0);
    let count = 0;
    for (let i = 0; i < gamepads.length; i++) {
      const gamepad = gamepads[i];
      if (!gamepad) continue;
      const order = count++;
      if (this.only === null ? owner !== this : order !== this.only) continue;
      const player = this.only === null && players > 1 ? order : 0;
      if (player >= players) continue;
      const controls = this.#read(gamepad) & ~reserved.controls;
      if (controls && player === 0) this.#inHand = gamepad;
      held[player] |= controls;
      held[0] |= controls & ~OWN_BITS;
    }
    this.#pollsToSkip = count ? 0 : POLLS_PER_SEARCH;
    for (let player = 0; player < held.length; player++) {
      const pressed = held[player] & ~this.#joypads[player].held;
      if (pressed) this.onUse(pressed);
      this.#joypads[player].set(SOURCE.gamepad, held[player]);
    }
  }

  /**
   * Passes a cartridge's motor on, each frame: to the gamepad in use, or else to the phone.
   * @param {number} strength 0 to 1.
   * @param {boolean} phoneInHand
   */
  rumble(strength, phoneInHand) {
    if (strength === 0 && this.#rumbleFrames === 0) return;
    // Games pulse the motor, so an effect is left to run for a few frames before it is replaced.
    if (this.#rumbleFrames > 0 && --this.#rumbleFrames > 0) return;
    if (strength === 0) return;
    this.#rumbleFrames = RUMBLE_REFRESH_FRAMES;
    const actuator = phoneInHand ? null : this.#inHand?.vibrationActuator;
    const effect = { duration: RUMBLE_MS, strongMagnitude: strength, weakMagnitude: strength };
    if (actuator?.playEffect) optional(() => actuator.playEffect('dual-rumble', effect));
    // A phone's motor has one strength, so a weaker rumble is a shorter pulse.
    else vibrate(Math.ceil(RUMBLE_MS * strength));
  }

  /** @param {Gamepad} gamepad */
  #read(gamepad) {
    let reader = this.#readers.get(gamepad.index);
    if (reader?.id !== gamepad.id) {
      const { id } = gamepad;
      const custom = Object.hasOwn(this.#bindings, id);
      reader = { id, read: compilePad(custom ? this.#bindings[id] : defaultPadBindings(gamepad)) };
      this.#readers.set(gamepad.index, reader);
    }
    return reader.read(gamepad);
  }
}
