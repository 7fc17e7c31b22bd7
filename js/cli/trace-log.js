// A machine's events, from web/trace.c.

import { refusal } from '../common/refusal.js';
import { copyOut, core, machineOf } from '../engine/core.js';

/** By DotclockTraceKind. */
const KINDS = /** @type {const} */ ([
  'instruction',
  'read',
  'write',
  'request',
  'dispatch',
  'mode',
  'ly',
]);
const RECORD_BYTES = 22;
const LCD_OFF = 0xff;

/** @typedef {typeof KINDS[number]} Kind */
/** @typedef {ReturnType<typeof readRecord>} TraceEvent */

/** @param {Uint8Array} bytes */
function readRecord(bytes) {
  const word = (/** @type {number} */ at) => bytes[at] | (bytes[at + 1] << 8);
  const [a, f, b, c, d, e, h, l] = bytes;
  return {
    registers: { a, f, b, c, d, e, h, l, sp: word(8) },
    address: word(12),
    dot: word(14),
    kind: KINDS[bytes[16]],
    value: bytes[17],
    line: bytes[18] === LCD_OFF ? null : bytes[18],
    operands: word(19),
  };
}

/**
 * Starts tracing, and returns a function to call after each frame for its events.
 * @param {import('../engine/index.js').GameBoy} gb
 * @param {Kind[]} kinds
 */
export function startTrace(gb, kinds) {
  const mask = kinds.reduce((bits, kind) => bits | (1 << KINDS.indexOf(kind)), 0);
  const log = core.trace_start(machineOf(gb), mask);
  if (!log) throw refusal('out-of-memory', 'There is no memory left for a trace.');
  return () => {
    const length = core.trace_take(log);
    const bytes = copyOut(core.trace_records(log), length * RECORD_BYTES);
    return Array.from({ length }, (_, i) => readRecord(bytes.subarray(i * RECORD_BYTES)));
  };
}
