// Exchanges inputs with one peer, for one epoch. A guest sends its own, and the host all the others.
import { MOST_INPUTS, writePacket } from './input-packet.js';

/** @import { Packet } from './input-packet.js' */

/** A watcher's hidden tab runs no frames. It stops taking inputs ten minutes ahead. */
const MOST_INPUTS_AHEAD = 36_000;
/** The weight of one packet in the average of how far ahead this end is. */
const SMOOTHING = 1 / 32;

export class InputLink {
  /** How many frames this end runs ahead of the other, on average. */
  ahead = 0;

  #peer;
  #epoch;
  #rollback;
  #sends;
  #receives;
  /** How many inputs of each seat the other end is known to hold. */
  #acknowledged;
  #theirFrame = 0;

  /**
   * @param {import('../network/peer.js').Peer} peer
   * @param {number} epoch
   * @param {import('./rollback.js').Rollback} rollback
   * @param {{ guestSeat: number, isHost: boolean }} ends
   */
  constructor(peer, epoch, rollback, { guestSeat, isHost }) {
    this.#peer = peer;
    this.#epoch = epoch;
    this.#rollback = rollback;
    this.#sends = (/** @type {number} */ seat) => (seat === guestSeat) !== isHost;
    this.#receives = (/** @type {number} */ seat) => !this.#sends(seat);
    this.#acknowledged = rollback.inputs.map(({ length }) => length);
  }

  send() {
    const { frame, inputs } = this.#rollback;
    const streams = inputs.map((held, seat) => {
      const from = this.#acknowledged[seat];
      const unacknowledged = this.#sends(seat) ? held.slice(from, from + MOST_INPUTS) : [];
      return { held: held.length, from, inputs: unacknowledged };
    });
    const lead = frame - this.#theirFrame;
    this.#peer.sendDatagram(writePacket({ epoch: this.#epoch, frame, lead, streams }));
  }

  /** @param {Packet} packet @returns {boolean} whether it was valid */
  receive({ epoch, frame, lead, streams }) {
    if (epoch !== this.#epoch) return true;
    const rollback = this.#rollback;
    const valid = streams.every(({ held, from, inputs }, seat) => {
      const length = rollback.inputs[seat]?.length;
      return this.#receives(seat) ? from <= length : held <= length && !inputs.length;
    });
    if (!valid || streams.length !== rollback.inputs.length) return false;
    for (const [seat, { held, from, inputs }] of streams.entries()) {
      if (this.#sends(seat)) this.#acknowledged[seat] = Math.max(this.#acknowledged[seat], held);
      else if (from < rollback.frame + MOST_INPUTS_AHEAD) rollback.addInputs(seat, from, inputs);
    }
    if (frame > this.#theirFrame) {
      this.#theirFrame = frame;
      // Each end's lead includes the trip, which cancels in their difference.
      this.ahead += ((rollback.frame - frame - lead) / 2 - this.ahead) * SMOOTHING;
    }
    return true;
  }
}
