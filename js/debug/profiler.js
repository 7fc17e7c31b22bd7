// Where a debugged machine's time goes, by function. Time that is replayed is not counted again.
import { hex } from '../common/hex.js';
import { answer, native } from './module.js';

/** @import { Place } from './types.js' */

export const TICKS_PER_FRAME = 140448;

/**
 * One function under one chain of callers: a box of a flame graph.
 * @typedef {object} ProfileNode
 * @property {string} name
 * @property {Place | null} at
 * @property {boolean} asleep the time is spent in HALT or STOP
 * @property {number} calls
 * @property {number} selfTicks
 * @property {number} totalTicks with all that it called
 * @property {ProfileNode | null} parent
 * @property {ProfileNode[]} children the largest first
 */

/**
 * @typedef {object} Profile
 * @property {number} frames
 * @property {ProfileNode[]} roots the main program, and each interrupt
 * @property {ProfileNode[]} nodes all, each after its parent
 * @property {{ name: string, at: Place | null, asleep: boolean, calls: number, selfTicks: number,
 *   totalTicks: number, share: number }[]} functions by their own time, of which `share` is the
 *   part of a frame, on average
 * @property {{ frame: number, busy: number, shares: Map<string, number> }[]} recentFrames the oldest
 *   first: the part of each frame that the CPU was awake, and that each function itself took
 */

const INTERRUPTS = ['VBlank', 'STAT', 'timer', 'serial', 'joypad'];

/** @param {{ at: Place | null, asleep: boolean }} node */
function nameOf({ at, asleep }) {
  if (!at) return asleep ? '(halted)' : '(main)';
  const interrupt = INTERRUPTS[(at.address - 0x40) / 8];
  if (interrupt && !at.symbol) return `(${interrupt} interrupt)`;
  return at.symbol ?? `${hex(Number(at.bank) || 0, 2)}:${hex(at.address, 4)}`;
}

/** @param {{ totalTicks: number }} a @param {{ totalTicks: number }} b */
const largestFirst = (a, b) => b.totalTicks - a.totalTicks;

/** @param {any[]} listed as C lists them @returns {ProfileNode[]} */
function linkNodes(listed) {
  const nodes = listed.map((node) => ({
    ...node,
    name: nameOf(node),
    totalTicks: 0,
    children: [],
  }));
  for (const node of nodes) node.parent = nodes[node.parent] ?? null;
  for (const node of [...nodes].reverse()) {
    node.totalTicks += node.selfTicks;
    node.children.sort(largestFirst);
    if (!node.parent) continue;
    node.parent.totalTicks += node.totalTicks;
    node.parent.children.push(node);
  }
  return nodes;
}

/** @param {ProfileNode[]} nodes @param {number} frames */
function byFunction(nodes, frames) {
  /** @type {Map<string, Profile['functions'][number]>} */
  const functions = new Map();
  const keyOf = (/** @type {ProfileNode} */ { name, at }) => `${name} ${at?.bank} ${at?.address}`;
  for (const node of nodes) {
    const { name, at, asleep } = node;
    const key = keyOf(node);
    const sum = functions.get(key) ?? {
      name,
      at,
      asleep,
      calls: 0,
      selfTicks: 0,
      totalTicks: 0,
      share: 0,
    };
    functions.set(key, sum);
    sum.calls += node.calls;
    sum.selfTicks += node.selfTicks;
    sum.share = sum.selfTicks / (frames * TICKS_PER_FRAME || 1);
    // The time of a recursive call is already in its outermost one.
    let outer = node.parent;
    while (outer && keyOf(outer) !== key) outer = outer.parent;
    if (!outer) sum.totalTicks += node.totalTicks;
  }
  return [...functions.values()].sort((a, b) => b.selfTicks - a.selfTicks);
}

/** @param {number[]} samples a frame, a node and its ticks each @param {ProfileNode[]} nodes */
function byFrame(samples, nodes) {
  /** @type {Profile['recentFrames']} */
  const frames = [];
  for (let i = 0; i < samples.length; i += 3) {
    if (frames.at(-1)?.frame !== samples[i])
      frames.push({ frame: samples[i], busy: 0, shares: new Map() });
    const frame = frames[frames.length - 1];
    const { name, asleep } = nodes[samples[i + 1]];
    if (asleep) continue;
    const share = samples[i + 2] / TICKS_PER_FRAME;
    frame.busy += share;
    frame.shares.set(name, (frame.shares.get(name) ?? 0) + share);
  }
  return frames.reverse();
}

export class Profiler {
  #pointer;

  /** @internal @param {() => number} pointer gives the `Debugger *` */
  constructor(pointer) {
    this.#pointer = pointer;
  }

  /** Begins afresh. So does a change of symbols. */
  start() {
    native.set_profiling(this.#pointer(), true);
  }

  stop() {
    native.set_profiling(this.#pointer(), false);
  }

  /** @returns {Profile} */
  read({ recentFrames = 300 } = {}) {
    const {
      frames,
      nodes: listed,
      samples,
    } = answer(native.profile(this.#pointer(), recentFrames));
    const nodes = linkNodes(listed);
    return {
      frames,
      nodes,
      roots: nodes.filter(({ parent }) => !parent).sort(largestFirst),
      functions: byFunction(nodes, frames),
      recentFrames: byFrame(samples, nodes),
    };
  }
}

/**
 * A profile in speedscope's own format (speedscope.app/file-format-schema.json), to be saved as
 * JSON. Its unit is the dot, 70,224 to a frame.
 * @param {Profile} profile
 * @param {string} name
 */
export function toSpeedscope({ nodes }, name) {
  /** @type {Map<string, { index: number, frame: object }>} */
  const known = new Map();
  /** @param {ProfileNode | null} node @returns {number[]} */
  const stackOf = (node) => {
    if (!node) return [];
    const frame = { name: node.name, ...node.at?.source };
    const key = JSON.stringify(frame);
    const entry = known.get(key) ?? { index: known.size, frame };
    known.set(key, entry);
    return [...stackOf(node.parent), entry.index];
  };
  const counted = nodes.filter(({ selfTicks }) => selfTicks);
  const samples = counted.map(stackOf);
  const weights = counted.map(({ selfTicks }) => selfTicks / 2);
  const endValue = weights.reduce((sum, weight) => sum + weight, 0);
  return {
    $schema: 'https://www.speedscope.app/file-format-schema.json',
    name,
    exporter: 'dotclock',
    shared: { frames: [...known.values()].map(({ frame }) => frame) },
    profiles: [{ type: 'sampled', name, unit: 'none', startValue: 0, endValue, samples, weights }],
  };
}
