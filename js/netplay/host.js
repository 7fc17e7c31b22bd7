// The host's end of a session. It seats the guests, passes their inputs on to each other, compares
// their checksums with its own, and begins each epoch.
import { crc32 } from '../common/bytes.js';
import { RateLimit } from '../network/rate-limit.js';
import { InputLink } from './input-link.js';
import { WATCHER } from './messages.js';
import { CHECKPOINT_FRAMES, Rollback } from './rollback.js';
import { CHECKPOINTS_KEPT, Session } from './session.js';

/**
 * @import { Peer } from '../network/peer.js'
 * @import { Mode, Person, Status } from './messages.js'
 *
 * @typedef {object} Guest
 * @property {Peer} peer
 * @property {string} name
 * @property {number} seat
 * @property {Status} status
 * @property {InputLink} link
 * @property {number} checkedTo the last frame for which it sent a checksum
 * @property {Array<{ frame: number, sum: number }>} unchecked what the host has yet to confirm
 * @property {RateLimit} mends
 */

/** A player is never more than a second ahead of the host's confirmed frame. */
const MOST_UNCHECKED = 8;

export class HostSession extends Session {
  /** How often a desynchronisation was mended. */
  mends = 0;
  /** @type {(name: string, reason: Error) => void} */
  onGuestLeft = () => {};

  #name;
  /** @type {Guest[]} */
  #guests = [];
  /** Checksums by frame. @type {Map<number, number>} */
  #sums = new Map();
  /** @type {Map<number, Uint8Array>} */
  #checkpoints = new Map();
  /** The last state on which a guest's checksum agreed. */
  #agreed = this.rollback.confirmedState;
  /** The frames of earlier epochs. */
  #framesBefore = 0;

  /** @param {Mode} mode @param {import('./machines.js').Machines} machines @param {string} name */
  constructor(mode, machines, name) {
    super(mode, machines);
    this.#name = name;
  }

  /** @override @returns {Person[]} */
  get others() {
    return this.#guests.map(({ peer, name, seat, status }) => ({
      name,
      seat,
      status: peer.status === 'connected' ? status : 'reconnecting',
    }));
  }

  /** @override @protected */
  get links() {
    return this.#guests;
  }

  /** @param {Status} status */
  setStatus(status) {
    if (status === this.status) return;
    this.status = status;
    this.#tellEveryone();
  }

  /** @param {Peer} peer one that has been through the handshake @param {string} name */
  add(peer, name) {
    const seat = this.mode === 'watch' ? WATCHER : this.#freeSeats(Infinity)[0];
    const mends = new RateLimit(1 / 15, 4);
    const guest = /** @type {Guest} */ ({ peer, name, seat, status: 'paused', mends });
    this.#guests.push(guest);
    this.listenForInputs(peer, () => guest.link);
    peer.onStatus = () => peer.reason || this.#tellEveryone();
    this.#beginEpoch(this.rollback.confirmedState);
    this.#listen(guest).catch(() => this.#remove(guest));
  }

  /** Ends the session for everyone. */
  leave() {
    const [reason] = this.#guests.map(({ peer }) => peer.close());
    if (reason) this.end(reason);
  }

  /** @param {number} below */
  #freeSeats(below) {
    return [1, 2, 3].filter((seat) => seat < below && !this.#guests.some((g) => g.seat === seat));
  }

  /** @param {Guest} guest */
  async #listen(guest) {
    for (;;) {
      const message = await guest.peer.receive('status', 'checksum');
      if (this.reason) return;
      if (message.type === 'status') {
        guest.status = message.status;
        this.#tellEveryone();
      } else if (message.epoch === this.epoch) {
        guest.checkedTo += CHECKPOINT_FRAMES;
        const waiting = guest.unchecked.push({ frame: message.frame, sum: message.sum });
        if (message.frame !== guest.checkedTo || waiting > MOST_UNCHECKED) {
          throw guest.peer.close('bad-message');
        }
        this.#compare(guest);
      }
    }
  }

  /** @param {Guest} guest */
  #remove(guest) {
    const reason = guest.peer.close('bad-message');
    if (this.reason) return;
    if (this.#guests.length === 1) return this.end(reason);
    this.#guests = this.#guests.filter((other) => other !== guest);
    this.onGuestLeft(guest.name, reason);
    if (guest.seat === WATCHER) this.#tellEveryone();
    else this.#beginEpoch(this.rollback.confirmedState);
  }

  /** @override */
  tick() {
    super.tick();
    if (!this.reason) for (const guest of this.#guests) this.#compare(guest);
  }

  /** @param {Guest} guest */
  #compare(guest) {
    while (this.#sums.has(guest.unchecked[0]?.frame)) {
      const [{ frame, sum }] = guest.unchecked.splice(0, 1);
      if (sum !== this.#sums.get(frame)) return this.#mend(guest);
      this.#agreed = this.#checkpoints.get(frame) ?? this.#agreed;
    }
  }

  /** @param {Guest} guest */
  #mend({ peer, mends }) {
    const playedMs = ((this.#framesBefore + this.rollback.frame) * 1000) / this.machines.frameRate;
    if (!mends.allows(playedMs)) return void peer.close('out-of-step');
    this.mends++;
    // Over a cable the guest's save is at stake, and it takes no state that it did not reach itself.
    this.#beginEpoch(this.mode === 'cable' ? this.#agreed : this.rollback.confirmedState);
  }

  /** @param {Uint8Array} state */
  #beginEpoch(state) {
    const epoch = ++this.epoch;
    const players = 1 + Math.max(0, ...this.#guests.map(({ seat }) => seat));
    this.#framesBefore += this.rollback.frame;
    this.machines.loadState(state);
    const emptySeats = this.#freeSeats(players);
    this.rollback = new Rollback(this.machines, { players, seat: 0, emptySeats });
    this.rollback.onCheckpoint = (frame, checkpoint) => {
      this.#sums.set(frame, crc32(checkpoint));
      if (this.mode === 'cable') this.#checkpoints.set(frame, checkpoint);
      this.#checkpoints.delete(frame - CHECKPOINTS_KEPT * CHECKPOINT_FRAMES);
    };
    this.#agreed = state;
    this.#sums.clear();
    this.#checkpoints.clear();
    for (const guest of this.#guests) {
      const { peer, seat } = guest;
      guest.link = new InputLink(peer, epoch, this.rollback, { guestSeat: seat, isHost: true });
      guest.checkedTo = 0;
      guest.unchecked = [];
      peer.send('start', { epoch, players, seat }, state);
    }
    this.#tellEveryone();
  }

  #tellEveryone() {
    const everyone = [{ name: this.#name, seat: 0, status: this.status }, ...this.others];
    for (const [index, { peer }] of this.#guests.entries()) {
      peer.send('others', { people: everyone.filter((_, at) => at !== index + 1) });
    }
    this.onChange();
  }
}
