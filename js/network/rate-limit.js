/** A token bucket. */
export class RateLimit {
  #perMs;
  #burst;
  #tokens;
  #last = 0;

  /** @param {number} perSecond @param {number} burst how many may come at once */
  constructor(perSecond, burst) {
    this.#perMs = perSecond / 1000;
    this.#burst = this.#tokens = burst;
  }

  /** Counts one event. @param {number} now in milliseconds */
  allows(now) {
    this.#tokens = Math.min(this.#burst, this.#tokens + (now - this.#last) * this.#perMs);
    this.#last = now;
    if (this.#tokens < 1) return false;
    this.#tokens--;
    return true;
  }
}
