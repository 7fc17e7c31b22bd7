// Runs frames as time passes: for one machine, or for two that a cable keeps in lockstep.
import { BIT } from './input/bindings.js';
import { Pacer } from './pacer.js';

/** @import { LinkCable } from "../engine/link-cable.js" */
/** @import { Driver, LoadedGame } from "./game.js" */
/** @import { Peripherals } from "./peripherals.js" */

/** Fast-forward leaves the page this long between display callbacks, at most. */
const BATCH_MS = 13;
const FRAMES_PER_CLOCK_CHECK = 4;
const MAX_SPEED = 1000;
/** Each step goes back one record, and a record is one frame or more. */
const REWIND_SPEED = 1.5;

export class Loop {
  /** The speed while no control changes it. */
  speed = 1;
  /** @type {{ cable: LinkCable, peripherals: Peripherals, game: LoadedGame } | null} */
  link = null;
  /** Called when running a frame throws. @type {(error: unknown) => void} */
  onError = () => {};

  #peripherals;
  #pacer = new Pacer();
  #request = 0;
  #running = false;
  #lastSpeed = 1;

  /** @param {Peripherals} peripherals */
  constructor(peripherals) {
    this.#peripherals = peripherals;
    peripherals.audio.onLow = () => this.#advance(performance.now(), true);
  }

  /** @param {boolean} running */
  setRunning(running) {
    if (running === this.#running) return;
    this.#running = running;
    this.#pacer.restart();
    if (running) this.#request = requestAnimationFrame(this.#onDisplay);
    else cancelAnimationFrame(this.#request);
  }

  /** @param {number} now */
  #onDisplay = (now) => {
    this.#request = requestAnimationFrame(this.#onDisplay);
    this.#advance(now, false);
    this.#peripherals.screen.present();
    this.link?.peripherals.screen.present();
  };

  /** @param {number} now @param {boolean} early Whether it is the sound that asks. */
  #advance(now, early) {
    const peripherals = this.#peripherals;
    const { game } = peripherals;
    if (!this.#running || !game) return;
    try {
      if (game.driver) return this.#drive(game.driver, now, early);
      peripherals.pollInput(game);
      this.link?.peripherals.pollInput(this.link.game);
      // A gamepad may just have paused the game.
      if (!this.#running || game !== peripherals.game) return;
      const held =
        peripherals.joypads[0].held | (this.link ? this.link.peripherals.joypads[0].held : 0);
      if (held & BIT.rewind && game.rewind && !this.link) this.#rewind(game, now);
      else this.#play(game, now, early, this.#speedFor(held));
    } catch (error) {
      this.onError(error);
    }
  }

  /** @param {Driver} driver @param {number} now @param {boolean} early */
  #drive(driver, now, early) {
    const peripherals = this.#peripherals;
    const pacer = this.#pacer;
    const { speed } = driver;
    const rate = driver.frameRate * speed;
    peripherals.gamepads.poll(1);
    peripherals.setSoundSpeed(driver, speed);
    let left = early ? pacer.dueEarly(now, rate) : pacer.due(now, rate);
    while (speed && left-- > 0 && this.#running && driver.runFrame(peripherals.joypads[0])) {
      peripherals.afterFrame(driver, true, Math.round(((pacer.debt + left) * 1000) / rate), 0);
    }
  }

  /** @param {number} held */
  #speedFor(held) {
    const { settings } = this.#peripherals;
    if (held & BIT['fast-forward']) return settings.fastForwardSpeed;
    return held & BIT['slow-motion'] ? settings.slowMotionSpeed : Math.min(this.speed, MAX_SPEED);
  }

  /** @param {LoadedGame} game @param {number} now */
  #rewind(game, now) {
    this.#peripherals.setSoundSpeed(game, 0);
    const steps = this.#pacer.due(now, game.frameRate * REWIND_SPEED);
    if (steps > 0) game.stepBack(steps, () => this.#peripherals.screen.capture(game.gameBoy));
  }

  /** @param {LoadedGame} game @param {number} now @param {boolean} early @param {number} speed */
  #play(game, now, early, speed) {
    const peripherals = this.#peripherals;
    const pacer = this.#pacer;
    if (speed !== this.#lastSpeed) pacer.debt = 0;
    this.#lastSpeed = speed;
    const rate = game.frameRate * speed;
    let lateMs = pacer.lateMs(performance.now());
    let left = early ? pacer.dueEarly(now, rate) : pacer.due(now, rate);
    if (left === 0) return;
    peripherals.setSoundSpeed(game, speed);
    this.link?.peripherals.setSoundSpeed(this.link.game, speed);

    // Only the frames that will be seen are drawn. What there is no time for is dropped.
    const drawn = peripherals.settings.frameBlending ? 2 : 1;
    const runAhead = speed > 1 ? 0 : peripherals.settings.runAhead;
    const deadline = left > FRAMES_PER_CLOCK_CHECK ? performance.now() + BATCH_MS : 0;
    const uncountedMs = pacer.msSinceCounted(performance.now());
    while (left-- > 0 && this.#running) {
      const owedMs = Math.round(((pacer.debt + left) * 1000) / rate + uncountedMs) | 0;
      this.#runFrame(game, left < drawn, runAhead, owedMs, lateMs);
      lateMs = 0;
      const checkClock = deadline && left > drawn && left % FRAMES_PER_CLOCK_CHECK === 0;
      if (checkClock && performance.now() > deadline) left = drawn;
    }
    if (game !== peripherals.game) return;
    if (this.link) this.link.peripherals.afterBatch(this.link.game);
    else game.rewind?.record();
    // Last, since a listener to the save's status may do anything.
    peripherals.afterBatch(game);
  }

  /**
   * @param {LoadedGame} game @param {boolean} draw @param {number} runAhead
   * @param {number} owedMs @param {number} lateMs See audio/chunk.js.
   */
  #runFrame(game, draw, runAhead, owedMs, lateMs) {
    const peripherals = this.#peripherals;
    peripherals.beforeFrame(game);
    this.link?.peripherals.beforeFrame(this.link.game);
    // A frame hook may have paused or ejected the game.
    if (!this.#running || game !== peripherals.game) return;
    const { link } = this;
    // What a cable or printer would answer is not known yet, so there is no running ahead of one.
    const ahead = runAhead > 0 && !game.gameBoy.linkPortInUse;
    if (link) link.cable.runFrame(draw);
    else game.gameBoy.runFrame(draw && !ahead);
    if (draw && ahead) game.gameBoy.runAhead(runAhead);
    peripherals.afterFrame(game, draw, owedMs, lateMs);
    link?.peripherals.afterFrame(link.game, draw, owedMs, lateMs);
  }
}
