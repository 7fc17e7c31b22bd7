// Changes the running game. A file that is refused leaves the old game as it was, and of
// several loads that overlap, the last one wins.

import { missingSupport } from '../common/browser-support.js';
import { isBlank } from '../common/bytes.js';
import { refusal } from '../common/refusal.js';
import { loadCore } from '../engine/core.js';
import { createMachine, LoadedGame } from './game.js';
import { isLocal } from './rom/address.js';
import { isAddress, readRom } from './rom/read.js';
import { showPoster } from './video/poster.js';

/** @import { GameBoy } from "../engine/index.js" */
/** @import { BatterySave } from "../storage/index.js" */
/** @import { MachineOptions } from "./game.js" */
/** @import { Playback } from "./playback.js" */
/** @import { Source } from "./rom/read.js" */

/**
 * @typedef {object} GameOptions
 * @property {string} [name]
 * @property {Source | null} [patch] An IPS, BPS or UPS patch.
 * @property {string | null} [saveId] Files the save under this id, and not under the ROM's hash.
 * @property {string | null} [mapper] For a ROM whose header names the wrong one.
 * @property {Uint8Array | null} [state] A state to start from, on its own model. A stored battery
 *   save wins over the one in it.
 * @property {boolean} [scratch] Plays on a private battery save: nothing stored is read, and nothing
 *   is written until `batterySave.keep()`.
 * @property {boolean} [untrusted] The addresses come from a visitor, as in a link: they get no
 *   cookies, and must be http or https.
 * @property {boolean} [paused] Waits for Play even where sound is allowed.
 * @property {(gameBoy: GameBoy, save: BatterySave) => unknown} [prepare] Awaited before the first frame.
 *
 * @typedef {GameOptions & MachineOptions} LoadOptions
 *
 * @typedef {object} LoaderEvents
 * @property {(loaded: number, total: number | null) => void} progress
 * @property {() => void} loaded A new machine is in the peripherals, and has not run yet.
 * @property {() => void} unloading The machine is about to be freed.
 * @property {(error: Error) => void} failed `prepare` did, and the game starts without it.
 * @property {(error: Error) => void} saveSetAside
 */

/** @param {Source | null | undefined} source */
const addressOf = (source) =>
  isAddress(source) && !isLocal(source) ? new URL(source, document.baseURI).href : null;

const cancelled = () => refusal('load-cancelled', 'Another game was loaded, or this one ejected.');

export class Loader {
  #playback;
  #events;
  /** @type {AbortController | null} */
  #request = null;
  #ejections = 0;
  /** Changes to the peripherals happen one at a time. @type {Promise<unknown>} */
  #turn = Promise.resolve();

  /** @param {Playback} playback @param {LoaderEvents} events */
  constructor(playback, events) {
    this.#playback = playback;
    this.#events = events;
  }

  get busy() {
    return this.#request !== null;
  }

  /** Starts on what every game needs, so that it downloads beside the ROM. @param {boolean} [paused] */
  preload(paused) {
    // A load asks for the core again, and reports a failure.
    loadCore().catch(() => {});
    const { audio, settings } = this.#playback.peripherals;
    if (!paused && !settings.muted) audio.prepare();
  }

  /** @param {Source} source @param {LoadOptions} options */
  async load(source, options) {
    const missing = missingSupport();
    if (missing) throw refusal('browser-unsupported', missing);
    this.#cancel();
    const request = new AbortController();
    const { signal } = request;
    this.#request = request;
    this.#playback.setLoading(true);
    this.preload(options.paused);
    try {
      const file = await readRom(source, options.patch, {
        signal,
        byAuthor: !options.untrusted,
        onProgress: this.#events.progress,
      });
      const { gameBoy, description } = await LoadedGame.check(
        { ...file, name: options.name ?? file.name },
        options,
      );
      const origin = { url: addressOf(source), patchUrl: addressOf(options.patch) };
      await this.#inTurn(() =>
        this.#insert({ ...description, ...origin }, gameBoy, options, signal),
      );
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      if (this.#request === request) {
        this.#request = null;
        this.#playback.setLoading(false);
      }
    }
  }

  /** Frees the machine at once. Resolves when its save is stored. */
  async eject() {
    this.#ejections++;
    this.#cancel();
    const removed = this.#remove();
    this.#playback.setLoading(false);
    await this.#inTurn(() => removed);
  }

  /** @param {MachineOptions} options */
  changeMachine(options) {
    return this.#inTurn(async () => {
      const { peripherals } = this.#playback;
      const { game } = peripherals;
      if (!game) return;
      const gameBoy = await createMachine(game.description, options);
      if (game !== peripherals.game) return gameBoy.dispose();
      this.#playback.unlink();
      game.moveTo(gameBoy);
      this.#announce(game);
      this.#showPoster(game);
    });
  }

  #cancel() {
    this.#request?.abort(cancelled());
    this.#request = null;
  }

  /** @template T @param {() => Promise<T>} change */
  #inTurn(change) {
    const done = this.#turn.then(change);
    this.#turn = done.catch(() => {});
    return done;
  }

  /**
   * @param {import("./game.js").GameDescription} description @param {GameBoy} gameBoy
   * @param {LoadOptions} options @param {AbortSignal} signal
   */
  async #insert(description, gameBoy, options, signal) {
    const { failed, saveSetAside } = this.#events;
    if (signal.aborted) gameBoy.dispose();
    signal.throwIfAborted();
    const ejections = this.#ejections;
    // The old save must be stored first, in case the new game reads the same one.
    await this.#remove();
    const game = await LoadedGame.start(
      description,
      gameBoy,
      options.scratch ?? false,
      saveSetAside,
    );
    try {
      await options.prepare?.(gameBoy, game.save);
    } catch (error) {
      failed(/** @type {Error} */ (error));
    }
    // Now that the old game is gone, a later load may yet be refused: only an eject stops this one.
    if (ejections !== this.#ejections) {
      await game.close();
      throw cancelled();
    }
    this.#playback.peripherals.game = game;
    this.#announce(game);
    await this.#playback.begin(options.paused ?? false);
    if (!options.state) this.#showPoster(game);
  }

  /** @param {LoadedGame} game */
  #announce(game) {
    const { peripherals } = this.#playback;
    game.setRewind(peripherals.settings.rewind);
    peripherals.screen.setGame(game);
    this.#events.loaded();
  }

  /** @param {LoadedGame} game */
  #showPoster(game) {
    const playback = this.#playback;
    const { peripherals } = playback;
    const { gameBoy } = game;
    const waiting = () => playback.status === 'ready' && peripherals.game?.gameBoy === gameBoy;
    if (!waiting() || !isBlank(gameBoy.pixels())) return;
    const show = (/** @type {GameBoy} */ spare) => {
      if (waiting()) peripherals.screen.show(spare);
      return waiting();
    };
    // Without a poster the game plays just as well.
    showPoster(game.description, gameBoy.model, show, peripherals.settings.colorPalette).catch(
      () => {},
    );
  }

  async #remove() {
    const { peripherals } = this.#playback;
    const { game } = peripherals;
    if (!game) return;
    this.#playback.end();
    this.#events.unloading();
    if (game !== peripherals.game) return;
    peripherals.game = null;
    peripherals.screen.setGame(null);
    await game.close();
  }
}
