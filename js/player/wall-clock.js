// Keeps a cartridge's clock at the wall's time. Left alone it follows emulated time, which stops
// in a pause, races in fast-forward, and goes back with a state.

/** @import { GameBoy } from "../engine/index.js" */

export const unixSeconds = () => Math.floor(Date.now() / 1000);

/** Within this the clock is left alone, so that a game sees it tick evenly. */
const TOLERANCE_MS = 1000;

export class WallClock {
  #gameBoy;
  #frameMs;
  #syncedAt = Date.now();
  /** How far the cartridge's clock is ahead of the wall's. */
  #leadMs = 0;
  #held = false;
  /** The clock's record from a .sav file, with its date. @type {Uint8Array | null} */
  #record = null;

  /** @param {GameBoy} gameBoy whose cartridge has a clock that is right now */
  constructor(gameBoy) {
    this.#gameBoy = gameBoy;
    this.#frameMs = 1000 / gameBoy.frameRate;
  }

  beforeFrame() {
    this.#record = null;
    const held = this.#leadMs > (this.#held ? 0 : TOLERANCE_MS);
    if (held !== this.#held) this.#gameBoy.cartridge.holdClock(held);
    this.#held = held;
    if (!held) this.#leadMs += this.#frameMs;
  }

  /** Adds the time that emulation has missed. A date that was set back adds none. */
  catchUp() {
    const now = Date.now();
    this.#leadMs -= Math.max(0, now - this.#syncedAt);
    this.#syncedAt = now;
    if (this.#leadMs > -TOLERANCE_MS) return;
    const seconds = Math.floor(-this.#leadMs / 1000);
    this.#gameBoy.cartridge.advanceClock(seconds);
    this.#leadMs += seconds * 1000;
  }

  /** For a machine that stops, and that a script may then run by itself. */
  release() {
    this.#held = false;
    this.#gameBoy.cartridge.holdClock(false);
  }

  /** Says that another clock was loaded. @param {number} [time] when that was right */
  loaded(time = Date.now()) {
    this.#record = null;
    this.#leadMs = 0;
    this.#syncedAt = time;
    this.catchUp();
  }

  /** Does something that would set the clock back, and then sets it right. @param {() => void} change */
  keepAcross(change) {
    const gameBoy = this.#gameBoy;
    const { ramSize } = gameBoy.cartridge.info;
    const readSave = () => gameBoy.batterySave({ now: unixSeconds() }) ?? new Uint8Array();
    this.catchUp();
    // One record serves until the next frame, or each step of a rewind would round the time down.
    const record = this.#record ?? readSave().subarray(ramSize, ramSize + clockSizeOf(gameBoy));
    change();
    const save = readSave();
    save.set(record, ramSize);
    gameBoy.cartridge.loadSave(save, { now: unixSeconds() });
    this.loaded();
    this.#record = record;
  }
}

/** The bytes that follow the RAM in a .sav file, and hold the clock. @param {GameBoy} gameBoy */
export const clockSizeOf = (gameBoy) =>
  (gameBoy.batterySave()?.length ?? 0) - (gameBoy.batterySave({ ramOnly: true })?.length ?? 0);
