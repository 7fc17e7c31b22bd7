// An editor's breakpoints. Each request replaces one group: a file's, the functions', and so on.
import { CHECK_KINDS } from '../../debug/index.js';
import { placeOf } from './target.js';

/** @import { BreakpointOptions } from '../../debug/index.js' */
/** @import { Target } from './target.js' */

/** @typedef {{ id: number, options: BreakpointOptions, reason: string, ownId?: number }} Entry */

export const EXCEPTION_FILTERS = [
  { filter: 'ld-b-b', label: 'ld b,b', default: true },
  { filter: 'illegal-opcode', label: 'Illegal opcodes', default: true },
  { filter: 'checks', label: 'Anything that fails on a console', default: false },
];

/** @type {Record<string, BreakpointOptions['on']>} */
const ACCESSES = { read: 'read', write: 'write', readWrite: 'access' };

export class EditorBreakpoints {
  /** The number that the editor gives to a file's first line. */
  firstLine = 1;
  /** @type {Target | null} */
  #target = null;
  /** By a file's path, or else by the reason that they stop for. @type {Map<string, Entry[]>} */
  #groups = new Map();
  #filters = ['illegal-opcode'];
  #lastId = 0;

  /** Places those that were set before the launch, and returns them. @param {Target} target */
  async attach(target) {
    this.#target = target;
    this.#applyFilters();
    const placed = [];
    for (const group of this.#groups.keys()) placed.push(...(await this.#place(group)));
    return placed;
  }

  /** The editor's breakpoint behind one of the debugger's. @param {number | undefined} ownId */
  hit(ownId) {
    return [...this.#groups.values()].flat().find((entry) => ownId && entry.ownId === ownId);
  }

  #applyFilters() {
    const debug = this.#target?.debug;
    debug?.stopAtLdBB(this.#filters.includes('ld-b-b'));
    const stops = (/** @type {string} */ kind) =>
      [kind, 'checks'].some((name) => this.#filters.includes(name));
    debug?.checks.set({ stopOn: CHECK_KINDS.filter(stops) });
  }

  /** @param {string} group */
  async #place(group) {
    const target = this.#target;
    const entries = this.#groups.get(group) ?? [];
    if (!target) return entries.map(({ id }) => ({ id, verified: false, reason: 'pending' }));
    if (entries[0]?.reason === 'breakpoint') await target.addSource(group);
    return entries.map((entry) => {
      const { id, place, error } = target.debug.breakpoints.add(entry.options);
      entry.ownId = id;
      return {
        id: entry.id,
        verified: !error,
        message: error ?? undefined,
        source: place?.source ? target.source(place.source.file) : undefined,
        line: place?.source ? place.source.line - 1 + this.firstLine : undefined,
        instructionReference: place ? target.reference(place) : undefined,
      };
    });
  }

  /**
   * @param {string} reason
   * @param {any[]} breakpoints as the editor gave them
   * @param {(breakpoint: any) => Pick<BreakpointOptions, 'at' | 'on' | 'length'>} where
   */
  async #replace(reason, breakpoints, where, group = reason) {
    const entries = (breakpoints ?? []).map((breakpoint) => ({
      id: ++this.#lastId,
      reason,
      options: {
        ...where(breakpoint),
        condition: breakpoint.condition,
        log: breakpoint.logMessage,
      },
    }));
    this.#target?.debug.breakpoints.remove(
      ...(this.#groups.get(group) ?? []).map(({ ownId }) => ownId ?? 0),
    );
    this.#groups.set(group, entries);
    return { breakpoints: await this.#place(group) };
  }

  /** @type {import('./session.js').Handlers} */
  handlers = {
    setBreakpoints: ({ source, breakpoints, lines = [] }) => {
      const file = source.path ?? source.name;
      const given = breakpoints ?? lines.map((/** @type {number} */ line) => ({ line }));
      return this.#replace(
        'breakpoint',
        given,
        ({ line }) => ({ at: `${file}:${line + 1 - this.firstLine}` }),
        file,
      );
    },
    setFunctionBreakpoints: ({ breakpoints }) =>
      this.#replace('function breakpoint', breakpoints, ({ name }) => ({ at: name })),
    setInstructionBreakpoints: ({ breakpoints }) =>
      this.#replace('instruction breakpoint', breakpoints, ({ instructionReference, offset }) => ({
        at: placeOf(instructionReference, offset),
      })),
    setDataBreakpoints: ({ breakpoints }) =>
      this.#replace('data breakpoint', breakpoints, ({ dataId, accessType = 'write' }) => {
        const [reference, length] = dataId.split('/');
        return { at: placeOf(reference), on: ACCESSES[accessType], length: Number(length) || 1 };
      }),
    setExceptionBreakpoints: ({ filters = [] }) => {
      this.#filters = filters;
      this.#applyFilters();
    },
  };
}
