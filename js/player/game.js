// A cartridge in a machine, with its battery save and its rewind history.
import { refusal } from '../common/refusal.js';
import { describeRom, GameBoy, Rewind, stateModel } from '../engine/index.js';
import { isOwnState } from '../engine/states.js';
import { BatterySave, saveKey } from '../storage/index.js';
import { clockSizeOf, unixSeconds, WallClock } from './wall-clock.js';

/** @import { ModelChoice } from "../engine/index.js" */

/**
 * @typedef {object} MachineOptions
 * @property {ModelChoice | null} [model] By default the one that suits the game best.
 * @property {Uint8Array | null} [bootRom] A boot ROM for that model.
 */

/** What the player tells of the game in it.
 * @typedef {object} GameDescription
 * @property {string} name The file's name, or else the title in its header.
 * @property {Uint8Array} rom As played: unpacked and patched.
 * @property {Awaited<ReturnType<typeof describeRom>>} info
 * @property {string} saveKey
 * @property {string | null} url Where the ROM came from, if from an address.
 * @property {string | null} patchUrl
 */

/** @param {Pick<GameDescription, "rom" | "info">} game @param {MachineOptions} options */
export function createMachine({ rom, info }, { model, bootRom }) {
  return GameBoy.create(rom, {
    model: model && model !== 'auto' ? model : info.preferredModel,
    mapper: info.mapper,
    bootRom,
  });
}

/**
 * Runs the game somewhere else than in its own machine, as play over a network does.
 * @typedef {object} Driver
 * @property {GameBoy} gameBoy the machine to show and hear
 * @property {number} frameRate
 * @property {number} speed 0 while it waits
 * @property {(joypad: import('./input/joypad.js').Joypad) => boolean} runFrame false if it must wait
 * @property {string} refusal why the game's own machine cannot be changed meanwhile
 */

export class LoadedGame {
  /** @type {Driver | null} */
  driver = null;
  /** @type {Rewind | null} */
  rewind = null;
  #saveRevision = 0;
  /** @type {WallClock | null} */
  #clock = null;
  #buttons = 0;

  /** @param {GameDescription} description @param {GameBoy} gameBoy @param {BatterySave} save */
  constructor(description, gameBoy, save) {
    this.description = description;
    this.gameBoy = gameBoy;
    /** Kept here, since asking the core would box a number for every frame. */
    this.frameRate = gameBoy.frameRate;
    this.save = save;
    this.#watch(gameBoy);
    const { ramSize } = description.info;
    save.attach({ read: () => this.readSave(), ramSize, clockSize: clockSizeOf(gameBoy) });
  }

  /**
   * Everything that can refuse a game, done while the one before it still plays.
   * @param {{ name: string, bytes: Uint8Array }} file
   * @param {MachineOptions & { mapper?: string | null, saveId?: string | null, state?: Uint8Array | null }} options
   */
  static async check({ name, bytes: rom }, options) {
    const info = await describeRom(rom, { mapper: options.mapper });
    const model = options.state ? await stateModel(options.state) : options.model;
    const gameBoy = await createMachine({ rom, info }, { ...options, model });
    try {
      if (options.state) gameBoy.loadState(options.state);
    } catch (error) {
      gameBoy.dispose();
      throw error;
    }
    const key = saveKey({ hash: info.hash, saveId: options.saveId });
    return { gameBoy, description: { name: name || info.title, rom, info, saveKey: key } };
  }

  /**
   * @param {GameDescription} description @param {GameBoy} gameBoy @param {boolean} scratch
   * @param {(error: Error) => void} onSetAside The stored save does not fit the game.
   */
  static async start(description, gameBoy, scratch, onSetAside) {
    const save = await BatterySave.open(description.saveKey, {
      scratch,
      battery: description.info.battery,
    });
    try {
      if (save.bytes) gameBoy.cartridge.loadSave(save.bytes, { now: unixSeconds() });
    } catch (error) {
      save.checkpoint({ pinned: true });
      onSetAside(/** @type {Error} */ (error));
    }
    const game = new LoadedGame(description, gameBoy, save);
    // A clock must run on even if the game never writes anything.
    if (description.info.clock && !save.bytes) save.changed();
    return game;
  }

  /** @param {number} buttons all that are held */
  beforeFrame(buttons) {
    if (buttons & ~this.#buttons) this.#notePlay();
    this.#buttons = buttons;
    this.#clock?.beforeFrame();
  }

  afterBatch() {
    this.#clock?.catchUp();
    this.#noteSave();
  }

  /** The tab that was last played in is the one whose progress counts. */
  #notePlay() {
    this.save.playedAt = Date.now();
  }

  /** Tells the store if battery data has changed. */
  #noteSave() {
    const revision = this.gameBoy.cartridge.saveRevision;
    if (revision === this.#saveRevision) return;
    this.#saveRevision = revision;
    this.save.changed();
  }

  /** @param {boolean} running */
  setRunning(running) {
    this.#clock?.release();
    this.afterBatch();
    if (!running) this.save.flush();
  }

  /** @param {boolean} enabled */
  setRewind(enabled) {
    if (enabled) {
      this.rewind ??= new Rewind(this.gameBoy);
    } else {
      this.rewind?.dispose();
      this.rewind = null;
    }
  }

  /** @param {number} steps @param {() => void} onStep */
  stepBack(steps, onStep) {
    this.#keepingClock(() => {
      while (steps-- > 0 && this.rewind?.step()) onStep();
    });
    this.#notePlay();
    this.#noteSave();
  }

  /** Switches the machine off and on. */
  reset() {
    this.#refuseIfDriven();
    this.gameBoy.reset();
    this.#notePlay();
  }

  /**
   * @param {Uint8Array} state
   * @param {{ keepBattery?: boolean, savedAt?: number }} [options] With `savedAt`, in Unix
   *   milliseconds, the state's own clock runs on from then. Without it, the present clock stays,
   *   unless the state is another emulator's: that game knows only the clock that it brings.
   */
  loadState(state, { keepBattery, savedAt } = {}) {
    this.#replaceData((gameBoy) => {
      const load = () => gameBoy.loadState(state, { keepBattery });
      if (!keepBattery && !savedAt && isOwnState(state)) return this.#keepingClock(load);
      load();
      if (!keepBattery) this.#clock?.loaded(savedAt);
    });
  }

  /** Brings the machine to where a driver has got. It counts as play, so no version is kept.
   * @param {Uint8Array} state @param {number} time at which its clock was right */
  follow(state, time) {
    this.gameBoy.loadState(state);
    this.#clock?.loaded(time);
    this.rewind?.clear();
    this.#notePlay();
    this.#noteSave();
  }

  #refuseIfDriven() {
    if (this.driver) throw refusal('game-driven', this.driver.refusal);
  }

  /** Does something that replaces battery data, keeping the present save as a version.
   * @template T @param {(gameBoy: GameBoy) => T} change @param {{ pinned?: boolean }} [options] */
  #replaceData(change, options) {
    this.#refuseIfDriven();
    this.#noteSave();
    this.save.checkpoint(options);
    const result = change(this.gameBoy);
    this.rewind?.clear();
    this.#notePlay();
    this.#noteSave();
    return result;
  }

  /** @param {Uint8Array} bytes @param {boolean | undefined} swapBytes */
  importSave(bytes, swapBytes) {
    this.#clock?.catchUp();
    const result = this.#replaceData(
      (gb) => gb.cartridge.loadSave(bytes, { now: unixSeconds(), swapBytes }),
      { pinned: true },
    );
    this.#clock?.loaded();
    this.save.changed();
    return result;
  }

  /** Puts the cartridge, with its battery data, into another machine. @param {GameBoy} gameBoy */
  moveTo(gameBoy) {
    this.#noteSave();
    const save = this.readSave();
    if (save) gameBoy.cartridge.loadSave(save, { now: unixSeconds() });
    this.setRewind(false);
    this.gameBoy.dispose();
    this.gameBoy = gameBoy;
    this.frameRate = gameBoy.frameRate;
    this.#watch(gameBoy);
  }

  /** Frees the machine at once. Resolves when the save is stored. */
  async close() {
    this.#noteSave();
    const closed = this.save.close();
    this.setRewind(false);
    this.gameBoy.dispose();
    await closed;
  }

  /** @param {import('../engine/cartridge.js').SaveOptions} [options] */
  readSave(options) {
    this.#clock?.catchUp();
    return this.gameBoy.batterySave({ ...options, now: unixSeconds() });
  }

  /** @param {GameBoy} gameBoy */
  #watch(gameBoy) {
    this.#saveRevision = gameBoy.cartridge.saveRevision;
    this.#clock = clockSizeOf(gameBoy) ? new WallClock(gameBoy) : null;
  }

  /** @param {() => void} change */
  #keepingClock(change) {
    if (this.#clock) this.#clock.keepAcross(change);
    else change();
  }
}
