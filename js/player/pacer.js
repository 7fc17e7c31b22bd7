// Turns elapsed time into a number of frames to run, whatever the display's refresh rate.

/** A gap this long is a stall, and is not made up for. */
const STALL_MS = 250;
/** The most time that one callback makes up for: as much as the sound queue can hold. */
const MAX_STEP_MS = 150;
/**
 * How many frames the machine may be off the clock before the cadence is corrected. More than
 * half, so that jitter in the timestamps cannot make it flip between 0 and 2 frames.
 */
const SLACK = 0.6;
/** A callback this much short of a whole frame still counts as one frame long. */
const JITTER = 0.25;

export class Pacer {
  /** Frames owed to the clock; negative when the machine is ahead. */
  debt = 0;
  #last = Number.NaN;
  /** The debt as the last display callback left it. */
  #settled = 0;
  /** The last display callback, the time before it, and when the next is expected. */
  #displayedAt = Number.NaN;
  #interval = Number.NaN;
  #expectedAt = Number.NaN;

  /** Forgets the time that has passed: the next callback runs one frame. */
  restart() {
    this.#last = this.#displayedAt = this.#expectedAt = Number.NaN;
  }

  /**
   * The frames due at a display callback.
   * @param {number} now Milliseconds.
   * @param {number} rate Frames a second.
   */
  due(now, rate) {
    // The shorter of two intervals, since one may span a refresh that was missed.
    const interval = now - this.#displayedAt;
    this.#expectedAt = now + Math.min(interval, this.#interval);
    this.#displayedAt = now;
    this.#interval = interval;

    this.#accrue(now, rate);
    const usual = Math.max(0, Math.floor(this.debt - this.#settled + JITTER));
    const onCadence = Math.abs(this.debt - usual) <= SLACK;
    const frames = onCadence ? usual : Math.max(0, Math.round(this.debt));
    this.debt -= frames;
    this.#settled = this.debt;
    return frames;
  }

  /**
   * The frames to run when sound is about to run out between display callbacks: the next frame
   * may come early, but the clock still sets the speed.
   * @param {number} now
   * @param {number} rate
   */
  dueEarly(now, rate) {
    this.#accrue(now, rate);
    const frames = this.debt > 0 ? Math.max(1, Math.round(this.debt)) : 0;
    this.debt -= frames;
    return frames;
  }

  /**
   * How long the next display callback is overdue, in whole milliseconds. A stall counts as 0.
   * @param {number} now
   */
  lateMs(now) {
    const late = now - this.#expectedAt;
    return late > 0 && late < STALL_MS ? late | 0 : 0;
  }

  /**
   * The time that the debt does not yet count: a display callback's timestamp is when it should
   * have begun.
   * @param {number} now
   */
  msSinceCounted(now) {
    const elapsed = now - this.#last;
    return elapsed > 0 && elapsed < MAX_STEP_MS ? elapsed : 0;
  }

  /** @param {number} now @param {number} rate */
  #accrue(now, rate) {
    const elapsed = now - this.#last;
    if (elapsed <= 0) return;
    this.#last = now;
    if (elapsed < STALL_MS) this.debt += (Math.min(elapsed, MAX_STEP_MS) * rate) / 1000;
    else this.debt = 1;
  }
}
