// Decides when a game runs: not before Play, not while paused, and not while nobody can see it.
import { Loop } from './loop.js';
import { WakeLock } from './wake-lock.js';

/** @import { LinkCable } from "../engine/link-cable.js" */
/** @import { Peripherals } from "./peripherals.js" */

/**
 * "ready" is a game that waits for its first Play. A hidden player is "paused", and goes on by itself.
 * @typedef {"empty" | "loading" | "ready" | "playing" | "paused"} PlayerStatus
 */

export class Playback {
  /** @type {PlayerStatus} */
  status = 'empty';
  /** @type {(status: PlayerStatus, before: PlayerStatus) => void} */
  onStatus = () => {};
  onUnlink = () => {};
  /** The other end of the link cable. @type {Playback | null} */
  partner = null;

  /** What the person asked for. @type {"waiting" | "ready" | "playing" | "paused"} */
  #intent = 'waiting';
  #startWithSound = false;
  #loading = false;
  #displayed = true;
  #wakeLock = new WakeLock();

  /** @param {Peripherals} peripherals */
  constructor(peripherals) {
    this.peripherals = peripherals;
    this.loop = new Loop(peripherals);
    peripherals.audio.onAllowed = () => this.#startWithSound && this.play();
  }

  /** Starts a new game if it can be heard from its first frame, and else waits for Play. @param {boolean} wait */
  async begin(wait) {
    const { game, settings, audio } = this.peripherals;
    this.#intent = 'waiting';
    const allowed = !wait && (settings.muted || (await audio.allowed()));
    if (game !== this.peripherals.game || this.#intent !== 'waiting') return;
    this.#intent = allowed ? 'playing' : 'ready';
    // A slow device may only now be opening its sound card.
    this.#startWithSound = !wait && !allowed;
    this.update();
  }

  play() {
    this.#setIntent('playing');
  }

  pause() {
    this.#setIntent(this.#intent === 'waiting' || this.#intent === 'ready' ? 'ready' : 'paused');
  }

  /** Stops for a game that is being taken out. */
  end() {
    this.unlink();
    this.#intent = 'waiting';
    this.#startWithSound = false;
    this.update();
  }

  /** @param {boolean} loading */
  setLoading(loading) {
    this.#loading = loading;
    this.update();
  }

  /** @param {boolean} displayed */
  setDisplayed(displayed) {
    if (displayed === this.#displayed) return;
    this.#displayed = displayed;
    this.update();
    this.partner?.update();
  }

  /** To be called in every gesture, for what browsers only grant in one. */
  onGesture() {
    this.peripherals.audio.unlock();
    this.#wakeLock.set(this.status === 'playing');
  }

  /** This loop runs both machines from now on. @param {Playback} partner @param {LinkCable} cable */
  link(partner, cable) {
    const { game } = partner.peripherals;
    if (!game) return;
    this.loop.link = { cable, peripherals: partner.peripherals, game };
    this.partner = partner;
    partner.partner = this;
    // The past of one machine is of no use without the other's.
    for (const { peripherals } of [this, partner]) peripherals.game?.rewind?.clear();
    this.#setIntent(this.#intent === 'waiting' ? 'ready' : this.#intent);
  }

  unlink() {
    const { partner } = this;
    if (!partner) return;
    for (const end of [this, partner]) {
      end.loop.link?.cable.dispose();
      end.loop.link = end.partner = null;
    }
    for (const end of [this, partner]) {
      end.update();
      end.onUnlink();
    }
  }

  update() {
    const { game, audio, gamepads, joypads } = this.peripherals;
    const visible = !document.hidden && this.#ends.some((end) => end.#displayed);
    const status = this.#statusNow(visible);
    const running = status === 'playing';
    this.loop.setRunning(running && !this.partner?.loop.link);
    gamepads.setIdle(visible && !running && status !== 'loading');
    const before = this.status;
    if (status === before) return;
    this.status = status;
    if (running !== (before === 'playing')) {
      for (const joypad of joypads) joypad.forgetTaps();
      game?.setRunning(running);
      audio.setPlaying(running);
      this.#wakeLock.set(running);
    }
    this.onStatus(status, before);
  }

  /** @returns {Playback[]} */
  get #ends() {
    return this.partner ? [this, this.partner] : [this];
  }

  /** @param {boolean} visible @returns {PlayerStatus} */
  #statusNow(visible) {
    if (!this.peripherals.game || this.#intent === 'waiting')
      return this.#loading ? 'loading' : 'empty';
    return this.#intent === 'playing' && !visible ? 'paused' : this.#intent;
  }

  /** @param {"ready" | "playing" | "paused"} intent */
  #setIntent(intent) {
    if (!this.peripherals.game) return;
    for (const end of this.#ends) {
      end.#intent = intent;
      end.#startWithSound = false;
      end.update();
    }
  }
}
