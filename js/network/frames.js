// What travels between two peers. A frame is one byte for its kind, and a body. A message is a HEAD
// frame, with JSON for [type, fields, size], and then its bytes in CHUNK frames.
import { concat } from '../common/bytes.js';
import { integer, record } from './protocol.js';

export const KIND = {
  /** The first frame on each connection: how many HEAD and CHUNK frames have arrived so far. */
  resume: 0,
  /** The same count, after each of them. */
  ack: 1,
  head: 2,
  chunk: 3,
  /** The code of the reason for closing. */
  bye: 4,
  heartbeat: 5,
  datagram: 6,
};

/** With its kind, a frame is 16 KiB at most, which every browser's data channels carry. */
export const LARGEST_BODY = 16 * 1024 - 1;

/** @type {(kind: number, body: Uint8Array) => Uint8Array<ArrayBuffer>} */
export const frame = (kind, body) => concat([Uint8Array.of(kind), body]);

/** @type {(kind: number, value: unknown) => Uint8Array<ArrayBuffer>} */
export const jsonFrame = (kind, value) =>
  frame(kind, new TextEncoder().encode(JSON.stringify(value)));

/** Undefined if it is not JSON. @param {Uint8Array} body @returns {unknown} */
export function readJson(body) {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body));
  } catch {
    return undefined;
  }
}

/**
 * @param {import('./protocol.js').Protocol} protocol
 * @param {unknown} head
 * @returns {head is [string, object, number]}
 */
export function isValidHead({ messages }, head) {
  if (!Array.isArray(head) || head.length !== 3) return false;
  const [type, fields, size] = head;
  if (typeof type !== 'string' || !Object.hasOwn(messages, type)) return false;
  const rule = messages[type];
  return record(rule.fields ?? {})(fields) && integer(0, rule.bytes ?? 0)(size);
}
