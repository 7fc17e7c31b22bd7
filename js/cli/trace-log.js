// A machine's events, from web/trace.c.

import { refusal } from '../common/refusal.js';
import { core, machineOf, readNumbers } from '../engine/core.js';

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
const LCD_OFF = 0xff;

/** @typedef {typeof KINDS[number]} Kind */
/** @typedef {ReturnType<typeof readRecord>} TraceEvent */

/** @param {number[]} numbers in the order of web_trace_record() */
function readRecord([kind, address, value, line, dot, operands, a, f, b, c, d, e, h, l, sp]) {
  return {
    registers: { a, f, b, c, d, e, h, l, sp },
    address,
    dot,
    kind: KINDS[kind],
    value,
    line: line === LCD_OFF ? null : line,
    operands,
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
    return Array.from({ length }, (_, i) => readRecord(readNumbers(core.trace_record(log, i))));
  };
}
