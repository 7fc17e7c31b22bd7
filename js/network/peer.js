// The other end of a session. It outlives a connection: messages arrive once and in order, however
// often the connection drops. Nothing that arrives is passed on before it has been checked.
import { refusal } from '../common/refusal.js';
import { frame, isValidHead, jsonFrame, KIND, LARGEST_BODY, readJson } from './frames.js';
import { integer } from './protocol.js';
import { RateLimit } from './rate-limit.js';

/**
 * @import { Refusal } from '../common/refusal.js'
 * @import { Protocol } from './protocol.js'
 *
 * @typedef {object} Wire one connection: WebRTC's data channels, or a simulated network
 * @property {(frame: Uint8Array<ArrayBuffer>) => void} send in order, and repeated if lost
 * @property {(frame: Uint8Array<ArrayBuffer>) => void} sendUnreliably
 * @property {(receive: (frame: Uint8Array) => void) => void} listen
 * @property {() => void} close
 *
 * @typedef {{ type: string, bytes: Uint8Array } & Record<string, any>} Message with its fields
 * @typedef {(done: number, total: number, type: string) => void} Progress in bytes
 */

/** Longer than the second to which browsers slow the timers of a hidden tab. */
const SILENCE_MS = 2500;
const GIVE_UP_MS = 180_000;
/** Frames sent ahead of their acknowledgement: 1 MiB. */
const WINDOW = 64;
const MOST_UNREAD = 256;
const NO_BYTES = new Uint8Array();

/** @type {Record<string, string>} */
const REASONS = {
  left: 'The other side left.',
  lost: 'The connection was lost, and did not come back.',
  full: 'This invitation has already been used.',
  'bad-message': 'The other side sent something invalid, so the connection was closed.',
  'too-fast': 'The other side sent too much, so the connection was closed.',
  refused: 'The other side did not accept what this one sent. Reload the page on both.',
};
/** What the other end is told, where that differs. @type {Record<string, string>} */
const TOLD_AS = { 'bad-message': 'refused', 'too-fast': 'refused' };

export class Peer {
  /** @type {'connected' | 'reconnecting' | 'closed'} */
  status = 'connected';
  /** Why it closed. @type {Refusal | null} */
  reason = null;
  /** @type {(() => void) | null} */
  onStatus = null;
  /** @type {((bytes: Uint8Array) => void) | null} */
  onDatagram = null;
  /** Of the bytes that are arriving. @type {Progress | null} */
  onProgress = null;
  /** Resolves with the reason. @type {Promise<Refusal>} */
  closed;

  #protocol;
  #now;
  #heardAt;
  /** @type {(reason: Refusal) => void} */
  #resolveClosed = () => {};
  /** @type {Wire | null} */
  #wire = null;
  #resumed = false;
  // The bursts allow for a tab that was frozen, and then reads a minute's traffic at once.
  #messageRate = new RateLimit(50, 1000);
  #datagramRate = new RateLimit(300, 18_000);

  /** Not yet acknowledged. @type {Array<{ frame: Uint8Array<ArrayBuffer>, arrived: () => void }>} */
  #outbox = [];
  #inFlight = 0;
  #acknowledged = 0;

  #received = 0;
  /** @type {{ message: Message, filled: number } | null} */
  #arriving = null;
  /** @type {Message[]} */
  #inbox = [];
  #mostUnreadBytes;
  /** @type {Array<(message?: Message) => void>} */
  #readers = [];

  /** @param {Protocol} protocol @param {() => number} [now] in milliseconds */
  constructor(protocol, now = () => performance.now()) {
    this.#protocol = protocol;
    this.#now = now;
    this.#heardAt = now();
    const sizes = Object.values(protocol.messages).map(({ bytes = 0 }) => bytes);
    this.#mostUnreadBytes = 2 * Math.max(0, ...sizes);
    this.closed = new Promise((resolve) => {
      this.#resolveClosed = resolve;
    });
  }

  /**
   * Never rejects, so it need not be awaited.
   * @param {string} type
   * @param {object} [fields]
   * @param {Uint8Array} [bytes]
   * @param {Progress} [onProgress]
   * @returns {Promise<boolean>} whether all of it was seen to arrive before the peer closed
   */
  send(type, fields = {}, bytes = NO_BYTES, onProgress = undefined) {
    const head = jsonFrame(KIND.head, [type, fields, bytes.length]);
    if (head.length > LARGEST_BODY || !isValidHead(this.#protocol, readJson(head.subarray(1)))) {
      throw refusal('unsendable', `This "${type}" is too large to send, or is not valid.`);
    }
    if (this.reason) return Promise.resolve(false);
    return new Promise((resolve) => {
      /** @param {number} done */
      const after = (done) => () => {
        onProgress?.(done, bytes.length, type);
        if (done === bytes.length) resolve(true);
      };
      this.#outbox.push({ frame: head, arrived: after(0) });
      for (let at = 0; at < bytes.length; at += LARGEST_BODY) {
        const chunk = bytes.subarray(at, at + LARGEST_BODY);
        this.#outbox.push({ frame: frame(KIND.chunk, chunk), arrived: after(at + chunk.length) });
      }
      this.closed.then(() => resolve(false));
      this.#flush();
    });
  }

  /** May be lost, or overtake another. @param {Uint8Array} bytes */
  sendDatagram(bytes) {
    this.#wire?.sendUnreliably(frame(KIND.datagram, bytes));
  }

  /**
   * The next message. Once the peer has closed and all are read, it rejects with the reason.
   * @param {...string} types if any are given, another type is a bad message
   * @returns {Promise<Message>}
   */
  async receive(...types) {
    const message =
      this.#inbox.shift() ??
      (this.reason ? null : await new Promise((resolve) => this.#readers.push(resolve)));
    if (!message) throw this.reason;
    if (!types.length || types.includes(message.type)) return message;
    throw this.close('bad-message');
  }

  /** Tells the other end, if it can be reached.
   * @param {string} [code] 'bad-message', or one of the protocol's reasons
   * @returns {Refusal} the reason, to throw */
  close(code = 'left') {
    if (!this.reason) this.#wire?.send(jsonFrame(KIND.bye, TOLD_AS[code] ?? code));
    if (code in TOLD_AS) this.#inbox = [];
    return this.#end(code);
  }

  /** Goes on over a new connection. @param {Wire} wire */
  attach(wire) {
    if (this.reason) {
      wire.send(jsonFrame(KIND.bye, TOLD_AS[this.reason.code] ?? this.reason.code));
      return wire.close();
    }
    this.#wire?.close();
    this.#wire = wire;
    this.#resumed = false;
    wire.send(jsonFrame(KIND.resume, this.#received));
    wire.listen((bytes) => this.#wire === wire && this.#read(bytes));
  }

  /** To be called about twice a second. */
  tick() {
    if (this.reason) return;
    this.#wire?.sendUnreliably(frame(KIND.heartbeat, NO_BYTES));
    const silence = this.#now() - this.#heardAt;
    if (silence > GIVE_UP_MS) this.close('lost');
    else if (silence > SILENCE_MS) this.#setStatus('reconnecting');
  }

  /** @param {Peer['status']} status */
  #setStatus(status) {
    if (status === this.status) return;
    this.status = status;
    this.onStatus?.();
  }

  /** @param {unknown} code */
  #end(code) {
    if (this.reason) return this.reason;
    const reasons = { ...REASONS, ...this.#protocol.reasons };
    const known = typeof code === 'string' && Object.hasOwn(reasons, code) ? code : 'left';
    const reason = refusal(known, reasons[known]);
    this.reason = reason;
    this.#wire?.close();
    this.#wire = this.#arriving = null;
    this.#outbox = [];
    for (const reader of this.#readers.splice(0)) reader();
    this.#setStatus('closed');
    this.#resolveClosed(reason);
    return reason;
  }

  #flush() {
    while (this.#resumed && this.#inFlight < Math.min(WINDOW, this.#outbox.length)) {
      this.#wire?.send(this.#outbox[this.#inFlight++].frame);
    }
  }

  /** @param {Uint8Array} bytes */
  #read(bytes) {
    const [kind] = bytes;
    const body = bytes.subarray(1);
    this.#heardAt = this.#now();
    // Acknowledgements and chunks need no limit of their own: each must answer to an earlier frame.
    const unreliable = kind === KIND.datagram || kind === KIND.heartbeat;
    const limit = unreliable ? this.#datagramRate : kind === KIND.head && this.#messageRate;
    if (limit && !limit.allows(this.#heardAt)) this.close('too-fast');
    else if (body.length > LARGEST_BODY || !this.#accept(kind, body)) this.close('bad-message');
    else if (!this.reason) this.#setStatus('connected');
  }

  /** @param {number} kind @param {Uint8Array} body @returns {boolean} whether it was valid */
  #accept(kind, body) {
    switch (kind) {
      case KIND.heartbeat:
        return !body.length;
      case KIND.datagram:
        if (!body.length || body.length > (this.#protocol.datagramBytes ?? 0)) return false;
        this.onDatagram?.(body);
        return true;
      case KIND.bye:
        this.#end(readJson(body));
        return true;
      case KIND.resume:
        return !this.#resumed && this.#acceptCount(readJson(body), 0);
      case KIND.ack:
        return this.#resumed && this.#acceptCount(readJson(body), 1);
      case KIND.head:
        return this.#resumed && this.#acceptHead(readJson(body));
      case KIND.chunk:
        return this.#resumed && this.#acceptChunk(body);
      default:
        return false;
    }
  }

  /** @param {unknown} count of the frames that have arrived there @param {number} leastNew */
  #acceptCount(count, leastNew) {
    const from = this.#acknowledged;
    if (!integer(from + leastNew, from + this.#inFlight)(count)) return false;
    this.#acknowledged = Number(count);
    const arrived = this.#outbox.splice(0, this.#acknowledged - from);
    // What was on its way when the last connection dropped is sent again.
    this.#inFlight = this.#resumed ? this.#inFlight - arrived.length : 0;
    this.#resumed = true;
    this.#flush();
    for (const sent of arrived) sent.arrived();
    return true;
  }

  /** @param {unknown} head */
  #acceptHead(head) {
    if (this.#arriving || !isValidHead(this.#protocol, head)) return false;
    const [type, fields, size] = head;
    const unreadBytes = this.#inbox.reduce((sum, { bytes }) => sum + bytes.length, size);
    if (this.#inbox.length >= MOST_UNREAD || unreadBytes > this.#mostUnreadBytes) {
      this.close('too-fast');
      return true;
    }
    this.#arriving = { message: { ...fields, type, bytes: new Uint8Array(size) }, filled: 0 };
    this.#advance(this.#arriving);
    return true;
  }

  /** @param {Uint8Array} chunk */
  #acceptChunk(chunk) {
    const arriving = this.#arriving;
    if (!arriving) return false;
    const { bytes } = arriving.message;
    if (chunk.length !== Math.min(LARGEST_BODY, bytes.length - arriving.filled)) return false;
    bytes.set(chunk, arriving.filled);
    arriving.filled += chunk.length;
    this.#advance(arriving);
    return true;
  }

  /** @param {{ message: Message, filled: number }} arriving */
  #advance({ message, filled }) {
    this.#wire?.send(jsonFrame(KIND.ack, ++this.#received));
    const total = message.bytes.length;
    if (total) this.onProgress?.(filled, total, message.type);
    if (filled < total || this.reason) return;
    this.#arriving = null;
    const reader = this.#readers.shift();
    if (reader) reader(message);
    else this.#inbox.push(message);
  }
}
