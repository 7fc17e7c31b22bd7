// A game that runs on several devices at once: what the host's end and a guest's have in common.
//
// A session is a series of epochs. Each begins with a state that the host sends, and goes on by
// inputs alone. A new one begins when someone joins or leaves, or when the checksums of a confirmed
// frame differ. Nothing here knows the page or WebRTC, and time passes only by calls from outside.
import { readPacket } from './input-packet.js';
import { WATCHER } from './messages.js';
import { Rollback } from './rollback.js';

/**
 * @import { Refusal } from '../common/refusal.js'
 * @import { Peer } from '../network/peer.js'
 * @import { InputLink } from './input-link.js'
 * @import { Machines } from './machines.js'
 * @import { Mode, Person, Status } from './messages.js'
 */

/** The checkpoints that each end keeps, for going back to one that both agree on. */
export const CHECKPOINTS_KEPT = 32;

export class Session {
  epoch = 0;
  seat = 0;
  /** This end's own. The game runs while everyone with a seat is 'playing'. @type {Status} */
  status = 'paused';
  /** Why it ended. @type {Refusal | null} */
  reason = null;
  /** Someone came, went, paused or resumed, or the session ended. */
  onChange = () => {};

  #easing = false;

  /** @param {Mode} mode @param {Machines} machines */
  constructor(mode, machines) {
    this.mode = mode;
    this.machines = machines;
    this.rollback = new Rollback(machines, { players: 1, seat: 0 });
  }

  /** Everyone else. @returns {Person[]} */
  get others() {
    return [];
  }

  /** @protected @returns {Array<{ link: InputLink, seat: number }>} with the seat at the far end */
  get links() {
    return [];
  }

  /** Who keeps the game from running, if anyone else does. */
  get waitingFor() {
    return this.others.find(({ seat, status }) => seat !== WATCHER && status !== 'playing');
  }

  /** The speed at which to call runFrame(), so that no end gets ahead of another: 0 in a pause. */
  get speed() {
    if (this.seat === WATCHER) {
      const behind = this.rollback.known - this.rollback.frame;
      if (!behind && this.waitingFor) return 0;
      return behind > 120 ? 16 : behind > 20 ? 2 : 1;
    }
    if (this.reason || this.waitingFor) return 0;
    const players = this.links.filter(({ seat }) => seat !== WATCHER);
    const ahead = Math.max(0, ...players.map(({ link }) => link.ahead));
    // A hundredth is too little to hear in the pitch.
    this.#easing = ahead > (this.#easing ? 0.25 : 1);
    return ahead > 4 ? 0.9 : this.#easing ? 0.99 : 1;
  }

  /** This end's machine at the last frame that was run on real inputs alone. */
  confirmedState() {
    return this.machines.ownPart(this.rollback.confirmedState);
  }

  /**
   * Runs a frame, unless it has to wait for another end.
   * @param {() => number} readInput called only if the frame is run
   */
  runFrame(readInput) {
    if (this.reason) return false;
    const runs = this.rollback.canAdvance && (this.seat === WATCHER || !this.waitingFor);
    if (runs) this.rollback.advance(readInput());
    this.tick();
    return runs;
  }

  /** To be called a few times a second, so that the ends catch up with each other in a pause. */
  tick() {
    if (this.reason) return;
    this.rollback.settle();
    for (const { link } of this.links) link.send();
  }

  /** @protected @param {Peer} peer @param {() => InputLink} currentLink */
  listenForInputs(peer, currentLink) {
    peer.onDatagram = (bytes) => {
      const packet = readPacket(bytes);
      if (!packet || !currentLink().receive(packet)) peer.close('bad-message');
    };
  }

  /** The machines stay, for their owner to dispose. @protected @param {Refusal} reason */
  end(reason) {
    if (this.reason) return;
    this.reason = reason;
    this.onChange();
  }
}
