import { optional } from '../common/optional.js';

/** Keeps the screen on while a game runs, where the browser allows it. */
export class WakeLock {
  /** @type {Promise<WakeLockSentinel | undefined> | undefined} */
  #lock;

  /** @param {boolean} wanted */
  set(wanted) {
    if (wanted) {
      this.#lock ??= optional(() => navigator.wakeLock.request('screen')).then((sentinel) => {
        // Safari wants a gesture, so the next call tries again.
        if (!sentinel) this.#lock = undefined;
        return sentinel;
      });
    } else {
      this.#lock?.then((sentinel) => sentinel?.release()).catch(() => {});
      this.#lock = undefined;
    }
  }
}
