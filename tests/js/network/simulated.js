// A seeded network in virtual time, under real Peers.
import { Peer } from '../../../js/network/peer.js';
import { seededRandom } from '../support/random.js';

const TICK_MS = 500;

export class SimulatedNetwork {
  now = 0;
  #events = [];

  /** Each trip takes half of `roundTrip`, give or take `jitter`. */
  constructor({ seed = 1, roundTrip = 40, jitter = 0, loss = 0 } = {}) {
    Object.assign(this, { roundTrip, jitter, loss });
    this.chance = seededRandom(seed);
  }

  after(ms, action) {
    const at = this.now + ms;
    const index = this.#events.findLastIndex((event) => event.at <= at) + 1;
    this.#events.splice(index, 0, { at, action });
  }

  every(ms, action) {
    this.after(ms, () => {
      this.every(ms, action);
      action();
    });
  }

  /** Lets `ms` pass, or less if `until()` comes true. Promises settle between events. */
  async run(ms, until = () => false) {
    const end = this.now + ms;
    await new Promise(setImmediate);
    while (this.#events[0]?.at <= end && !until()) {
      const { at, action } = this.#events.shift();
      this.now = at;
      action();
      await new Promise(setImmediate);
    }
    if (!until()) this.now = end;
  }

  /** Runs until `promise` has settled, and gives its result. */
  async finish(promise, ms = 60_000) {
    let settled = false;
    const settle = () => {
      settled = true;
    };
    promise.then(settle, settle);
    await this.run(ms, () => settled);
    if (!settled) throw new Error(`Nothing came of it in ${ms} ms.`);
    return promise;
  }

  /** The two ends of a connection. `cut()` loses all that is on its way. */
  wires() {
    const receivers = [];
    let isCut = false;
    const trip = () => Math.max(0, this.roundTrip / 2 + (2 * this.chance() - 1) * this.jitter);
    const end = (side) => {
      let lastArrival = 0;
      const deliver = (ms, frame) => this.after(ms, () => isCut || receivers[1 - side]?.(frame));
      return {
        send: (frame) => {
          let ms = trip();
          while (this.chance() < this.loss) ms += 2 * this.roundTrip;
          lastArrival = Math.max(lastArrival + 0.001, this.now + ms);
          deliver(lastArrival - this.now, frame);
        },
        sendUnreliably: (frame) => this.chance() < this.loss || deliver(trip(), frame),
        listen(receive) {
          receivers[side] = receive;
        },
        close() {},
      };
    };
    const cut = () => {
      isCut = true;
    };
    return { ends: [end(0), end(1)], cut };
  }

  /** Two connected peers. `wires` is their present connection, for a test to misbehave on. */
  connect(protocol) {
    const peers = [0, 1].map(() => new Peer(protocol, () => this.now));
    for (const peer of peers) this.every(TICK_MS, () => peer.tick());
    const link = {
      peers,
      reconnect: () => {
        const { ends, cut } = this.wires();
        Object.assign(link, { wires: ends, cut });
        for (const side of [0, 1]) peers[side].attach(ends[side]);
      },
    };
    link.reconnect();
    return link;
  }
}
