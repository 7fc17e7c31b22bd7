// Merges what all devices hold into the buttons that one player's machine sees each frame.
import { BIT, TURBO_SHIFT } from './bindings.js';

/** Each device holds its own set of controls. */
export const SOURCE = Object.freeze({ keyboard: 0, touch: 1, gamepad: 2, script: 3 });

/** The shortest press and the gap between two, in frames. Some games read every other frame. */
const MIN_PRESS_FRAMES = 3;
const MIN_GAP_FRAMES = 2;
/** Presses of one button that may wait their turn. */
const MAX_WAITING = 2;
const TURBO_PERIOD_FRAMES = 6;
/** A position is a 256th of a frame. */
const POSITIONS_PER_MS = (256 * 59.7275) / 1000;
const HORIZONTAL = BIT.left | BIT.right;
const VERTICAL = BIT.up | BIT.down;

export class Joypad {
  /** All controls that are held. */
  held = 0;
  /** Where in a frame the last change fell, from 0 to 255. Games seed their random numbers on it. */
  position = 0;
  /** Called with the controls that have just gone down. @type {(pressed: number) => void} */
  onChange = () => {};

  #sources = new Int32Array(Object.keys(SOURCE).length);
  #down = 0;
  #waiting = new Uint8Array(8);
  #framesLeft = new Uint8Array(8);
  #newestDirections = 0;
  #turboFrame = 0;

  /** @param {number} source @param {number} controls */
  set(source, controls) {
    if (this.#sources[source] === controls) return;
    this.#sources[source] = controls;
    let held = 0;
    for (let i = 0; i < this.#sources.length; i++) held |= this.#sources[i];
    const pressed = held & ~this.held;
    this.held = held;
    // A script's presses must be repeatable.
    this.position = source === SOURCE.script ? 0 : (performance.now() * POSITIONS_PER_MS) & 0xff;
    for (let i = 0; i < 8; i++) {
      if (pressed & (1 << i) && this.#waiting[i] < MAX_WAITING) this.#waiting[i]++;
    }
    this.#noteDirection(pressed, HORIZONTAL);
    this.#noteDirection(pressed, VERTICAL);
    this.onChange(pressed);
  }

  /** Drops the presses made while the game was not running. */
  forgetTaps() {
    this.#waiting.fill(0);
  }

  /** The buttons for the next frame. However short a tap was, the game sees it. */
  nextFrame() {
    for (let i = 0; i < 8; i++) {
      if (this.#framesLeft[i] > 0 && --this.#framesLeft[i] > 0) continue;
      const bit = 1 << i;
      const waiting = this.#waiting[i] > 0;
      if (this.#down & bit) {
        if (waiting || !(this.held & bit)) this.#down &= ~bit;
        if (waiting) this.#framesLeft[i] = MIN_GAP_FRAMES;
      } else if (waiting || this.held & bit) {
        this.#down |= bit;
        this.#framesLeft[i] = MIN_PRESS_FRAMES;
        if (waiting) this.#waiting[i]--;
      }
    }
    return (
      this.#withoutOpposite(this.#withoutOpposite(this.#down, HORIZONTAL), VERTICAL) | this.#turbo()
    );
  }

  #turbo() {
    const buttons = (this.held >> TURBO_SHIFT) & (BIT.a | BIT.b);
    const phase = this.#turboFrame;
    this.#turboFrame = buttons ? (phase + 1) % TURBO_PERIOD_FRAMES : 0;
    return phase < TURBO_PERIOD_FRAMES / 2 ? buttons : 0;
  }

  /** @param {number} pressed @param {number} axis */
  #noteDirection(pressed, axis) {
    if (pressed & axis)
      this.#newestDirections = (this.#newestDirections & ~axis) | (pressed & axis);
  }

  /**
   * A real pad cannot press opposite directions, and games break on it: the newer one wins.
   * @param {number} buttons @param {number} axis
   */
  #withoutOpposite(buttons, axis) {
    if ((buttons & axis) !== axis) return buttons;
    const newest = this.#newestDirections & axis;
    return (buttons & ~axis) | (newest === axis ? 0 : newest);
  }
}
