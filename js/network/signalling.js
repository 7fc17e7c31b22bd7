// Finding each other, by Trystero over Nostr relays. A relay sees a hash of the secret as a topic,
// and offers that are encrypted with the secret, so it can neither read them nor join.
//
// This is Trystero's Nostr transport with three differences. It has no default servers. It does not
// filter by time, which keeps devices apart whose clocks differ. And hosts and guests announce
// themselves on different topics, so that guests never connect to each other.
import { createTopicStrategy, makeSocket } from '@trystero-p2p/core';
import { createEvent, subscribe } from '@trystero-p2p/nostr';
import { randomId } from '../common/bytes.js';

/**
 * @import { SocketClient } from '@trystero-p2p/core'
 * @typedef {object} Subscription
 * @property {string} topic
 * @property {(content: string) => void} receive
 */

const SEEKING_ANNOUNCE_MS = 3000;
const IDLE_ANNOUNCE_MS = 60_000;
const LONGEST_EVENT = 64 * 1024;
/** What Trystero's own data channel may hold for us. We send only a token over it. */
const LARGEST_ACTION = 64 * 1024;

class Relay {
  /** @type {Map<string, Subscription>} */
  #subscriptions = new Map();
  /** @type {SocketClient} */
  #client;

  /** @param {string} url */
  constructor(url) {
    const resubscribe = () => {
      for (const [id, { topic }] of this.#subscriptions) this.#request(id, topic);
    };
    this.#client = makeSocket(url, (text) => this.#read(text), resubscribe);
    this.ready = this.#client.ready.then(() => this);
  }

  get isOpen() {
    return this.#client.socket.readyState === WebSocket.OPEN;
  }

  /** @param {Subscription} subscription */
  subscribe(subscription) {
    const id = randomId();
    this.#subscriptions.set(id, subscription);
    this.#request(id, subscription.topic);
    return () => void this.#subscriptions.delete(id);
  }

  /** @param {string} topic @param {string} content */
  async publish(topic, content) {
    if (this.isOpen) this.#client.send(await createEvent(topic, content));
  }

  close() {
    this.#client.close?.();
  }

  /** @param {string} id @param {string} topic */
  #request(id, topic) {
    const [verb, , filter] = JSON.parse(subscribe(id, topic));
    this.#client.send(JSON.stringify([verb, id, { ...filter, since: undefined, limit: 0 }]));
  }

  /** @param {string} text */
  #read(text) {
    if (text.length > LONGEST_EVENT) return;
    try {
      const [verb, id, { tags, content }] = JSON.parse(text);
      const subscription = this.#subscriptions.get(id);
      if (verb === 'EVENT' && subscription && tags[0][1] === subscription.topic) {
        subscription.receive(String(content));
      }
    } catch {
      // A relay also sends notices and receipts, which have other shapes.
    }
  }
}

/**
 * @param {object} options
 * @param {import('./servers.js').Servers} options.servers
 * @param {string} options.name of the protocol
 * @param {string} options.secret
 * @param {boolean} options.isHost
 * @param {() => boolean} options.isSeeking whether someone is expected just now
 */
export async function startSignalling({ servers, name, secret, isHost, isSeeking }) {
  if (!crypto.subtle) {
    const { subtle } = await import('./subtle-crypto.js');
    Object.defineProperty(crypto, 'subtle', { value: subtle });
  }
  const relays = servers.signalling.map((url) => new Relay(url));
  const [ours, theirs] = isHost ? ['host', 'guest'] : ['guest', 'host'];
  let sawOtherEnd = false;

  const joinRoom = createTopicStrategy({
    init: () => relays.map(({ ready }) => ready),
    subscribeTopic: (/** @type {Relay} */ relay, topic, onMessage, { kind }) =>
      relay.subscribe({
        topic: kind === 'root' ? topic + theirs : topic,
        receive(content) {
          sawOtherEnd = true;
          Promise.resolve(onMessage(topic, content)).catch(() => {});
        },
      }),
    async publishTopic(relay, topic, message, { kind }) {
      const payload = typeof message === 'string' ? JSON.parse(message) : message;
      // Relays drop an event that equals an earlier one.
      const content = JSON.stringify({ ...payload, nonce: randomId() });
      await relay.publish(kind === 'announce' ? topic + ours : topic, content);
      return { nextAnnounceMs: isSeeking() ? SEEKING_ANNOUNCE_MS : IDLE_ANNOUNCE_MS };
    },
  });
  const { iceServers, iceTransportPolicy } = servers;
  const config = {
    appId: `dotclock-${name}`,
    password: secret,
    rtcConfig: { iceServers, iceTransportPolicy },
    maxReceiveBytes: LARGEST_ACTION,
  };
  const room = joinRoom(config, secret);

  return {
    room,
    /** Resolves once any relay has answered. */
    ready: Promise.race(relays.map(({ ready }) => ready)),
    reachesServer: () => relays.some(({ isOpen }) => isOpen),
    sawOtherEnd: () => sawOtherEnd,
    stop() {
      for (const relay of relays) relay.close();
      return room.leave();
    },
  };
}
