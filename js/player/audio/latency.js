// Decides how much sound the queue holds: up to 50 ms on a healthy device, and up to 150 ms while
// the page's callbacks come late or the output takes large blocks. All times are in milliseconds.

const HEALTHY = {
  /** Where queued plus owed sound is held. That sum does not ripple with the display's cadence. */
  target: 29,
  limit: 50,
  /** With less than this queued, the next frame is asked for early. */
  low: 12,
  /** The largest block and the latest callback that such a queue is enough for. */
  block: 12,
  late: 10,
};
const MAX_LIMIT = 150;
/** The largest block that fits under MAX_LIMIT. A longer silence from the output is a stall. */
const MAX_BLOCK = MAX_LIMIT - HEALTHY.limit;
/** More than the queue can use, so that a device which is often late stays at the most for 20 s. */
const MAX_RESERVE = 140;
const RESERVE_PER_LATE_MS = 2;
const RESERVE_PER_GAP = 20;
/** The reserve and the block size are forgotten at 2 ms a second. */
const DECAY = 0.002;
/** The target follows what is needed by resampling, so it goes gently: that bends the pitch. */
const FOLLOW_TIME = 2000;
const MAX_GROWTH = 0.02;

export class Latency {
  targetMs = HEALTHY.target;
  /** By how much the target is changing, as a fraction of the time that passes. */
  growth = 0;

  /** Extra sound that is wanted against late callbacks. */
  #reserve = 0;
  #block;
  #statedBlock;

  /** @param {number} blockMs How much the output says that it takes at once. */
  constructor(blockMs) {
    this.#block = this.#statedBlock = Math.max(HEALTHY.block, blockMs);
  }

  get #extraBlock() {
    return this.#block - HEALTHY.block;
  }

  /** More than this is dropped. The queue's level swings by half a block around the target. */
  get limitMs() {
    const limit = this.targetMs + (HEALTHY.limit - HEALTHY.target) + this.#extraBlock / 2;
    return Math.min(limit, this.#maxLimit);
  }

  get lowMs() {
    return HEALTHY.low + this.#extraBlock;
  }

  /** Above MAX_LIMIT only for an output whose stated block would not fit under it. */
  get #maxLimit() {
    return Math.max(MAX_LIMIT, this.#statedBlock + HEALTHY.limit);
  }

  get #needed() {
    const room = this.#maxLimit - HEALTHY.limit - this.#extraBlock / 2;
    return HEALTHY.target + Math.min(room, this.#reserve + 1.5 * this.#extraBlock);
  }

  /** @param {number} lateMs */
  noteCallback(lateMs) {
    if (lateMs > HEALTHY.late) this.#addReserve(RESERVE_PER_LATE_MS * (lateMs - HEALTHY.late));
  }

  /** An underrun or an overrun. */
  noteGap() {
    this.#addReserve(RESERVE_PER_GAP);
  }

  /** @param {number} ms The time since the output last took sound, which is what it takes now. */
  noteBlock(ms) {
    if (ms > this.#block && ms <= MAX_BLOCK) this.#block = ms;
  }

  /** Moves the target while sound plays. @param {number} ms */
  advance(ms) {
    this.#reserve = Math.max(0, this.#reserve - DECAY * ms);
    this.#block = Math.max(this.#statedBlock, this.#block - DECAY * ms);
    this.growth = Math.min(MAX_GROWTH, (this.#needed - this.targetMs) / FOLLOW_TIME);
    this.targetMs += this.growth * ms;
  }

  /** Moves the target at once, where the sound is broken anyway. */
  jump() {
    this.targetMs = this.#needed;
  }

  /** @param {number} ms */
  #addReserve(ms) {
    this.#reserve = Math.min(MAX_RESERVE, this.#reserve + ms);
  }
}
