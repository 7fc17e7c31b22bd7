// A guest's end of a session. It follows the host's epochs, and reports its checksums.
import { crc32, sameBytes } from '../common/bytes.js';
import { InputLink } from './input-link.js';
import { WATCHER } from './messages.js';
import { Rollback } from './rollback.js';
import { CHECKPOINTS_KEPT, Session } from './session.js';

/**
 * @import { Message, Peer } from '../network/peer.js'
 * @import { Mode, Person, Status } from './messages.js'
 */

export class GuestSession extends Session {
  #peer;
  /** @type {Person[]} */
  #others;
  /** @type {InputLink} */
  #link;
  /** The state of this end's machine at the start of the epoch. */
  #ownStart;
  /** @type {Uint8Array[]} */
  #checkpoints = [];

  /**
   * @param {Mode} mode
   * @param {import('./machines.js').Machines} machines
   * @param {{ peer: Peer, name: string, start: Message }} host with its first message
   */
  constructor(mode, machines, { peer, name, start }) {
    super(mode, machines);
    this.#peer = peer;
    this.#others = [{ name, seat: 0, status: 'paused' }];
    this.#ownStart = this.confirmedState();
    this.#link = this.#beginEpoch(start);
    this.listenForInputs(peer, () => this.#link);
    peer.onStatus = () => peer.reason || this.onChange();
    this.#listen().catch(() => this.end(peer.close('bad-message')));
  }

  /** @override @returns {Person[]} */
  get others() {
    if (this.#peer.status === 'connected') return this.#others;
    const [host, ...guests] = this.#others;
    return [{ ...host, status: 'reconnecting' }, ...guests];
  }

  /** @override @protected */
  get links() {
    return [{ link: this.#link, seat: 0 }];
  }

  /** @param {Status} status */
  setStatus(status) {
    if (status === this.status) return;
    this.status = status;
    this.#peer.send('status', { status });
    this.onChange();
  }

  leave() {
    this.end(this.#peer.close());
  }

  async #listen() {
    for (;;) {
      const message = await this.#peer.receive('start', 'others');
      if (this.reason) return;
      if (message.type === 'start') this.#link = this.#beginEpoch(message);
      else if (message.people[0]?.seat === 0) this.#others = message.people;
      else throw this.#peer.close('bad-message');
      this.onChange();
    }
  }

  /** Over a cable, the host may only take this end's machine back to where it has been itself.
   * Any other state could hold a save of the host's making. @param {Uint8Array} state */
  #isOwnPast(state) {
    const own = this.machines.ownPart(state);
    const isOwn = (/** @type {Uint8Array} */ past) => sameBytes(past, state);
    return sameBytes(own, this.#ownStart) || this.#checkpoints.some(isOwn);
  }

  /** Throws if the message is not acceptable. @param {Message} start */
  #beginEpoch({ epoch, players, seat, bytes: state }) {
    const { mode, machines } = this;
    const seated =
      mode === 'watch'
        ? players === 1 && seat === WATCHER
        : seat > 0 && seat < players && (mode === 'pads' || players === 2);
    if (!seated || epoch <= this.epoch || (mode === 'cable' && !this.#isOwnPast(state))) {
      throw this.#peer.close('bad-message');
    }
    machines.loadState(state);
    this.epoch = epoch;
    this.seat = seat;
    this.rollback = new Rollback(machines, { players, seat });
    this.#ownStart = this.confirmedState();
    this.#checkpoints = [];
    this.rollback.onCheckpoint = (frame, checkpoint) => {
      if (mode === 'cable')
        this.#checkpoints = [...this.#checkpoints.slice(-CHECKPOINTS_KEPT), checkpoint];
      this.#peer.send('checksum', { epoch, frame, sum: crc32(checkpoint) });
    };
    return new InputLink(this.#peer, epoch, this.rollback, { guestSeat: seat, isHost: false });
  }
}
