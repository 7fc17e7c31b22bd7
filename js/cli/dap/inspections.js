// The requests that look at a stopped machine: its stack, variables, memory and code.
import { hex } from '../../common/hex.js';
import { refusal } from '../../common/refusal.js';
import { placeText } from '../symbols.js';
import { placeOf } from './target.js';

/** @import { Variable } from '../../debug/index.js' */
/** @import { Target } from './target.js' */

/** @typedef {{ level: number, list: () => Variable[] }} Container */

const REGISTERS = 'a f b c d e h l af bc de hl sp pc zf cy ime rombank'.split(' ');
const MOST_INSTRUCTIONS = 2000;

/**
 * A frame's id is its level plus one.
 * @param {() => Target} launched
 * @param {(line: number) => number} clientLine
 */
export function inspections(launched, clientLine) {
  /** A `variablesReference` is an index plus one. They last until the next stop. @type {Container[]} */
  let containers = [];

  /** @param {number} reference */
  function containerOf(reference) {
    if (containers[reference - 1]) return containers[reference - 1];
    throw refusal('invalid-argument', 'Those variables are from an earlier stop.');
  }

  /** @param {Variable} variable @param {number} level */
  function present({ name, expression, text, type, place, hasParts }, level) {
    const list = () => launched().debug.parts(expression, level);
    return {
      name,
      value: text,
      type: type || undefined,
      evaluateName: expression,
      memoryReference: place ? launched().reference(place) : undefined,
      variablesReference: hasParts ? containers.push({ level, list }) : 0,
    };
  }

  /** @param {{ variablesReference?: number, frameId?: number, name: string }} args */
  function named({ variablesReference, frameId = 1, name }) {
    const { level, list } = variablesReference
      ? containerOf(variablesReference)
      : { level: frameId - 1, list: () => [] };
    const found = list().find((variable) => variable.name === name);
    return { level, variable: found ?? launched().debug.evaluate(name, level) };
  }

  /** @param {import('../../debug/index.js').Place} place */
  const sourceOf = ({ source }) => ({
    source: source ? launched().source(source.file) : undefined,
    line: source ? clientLine(source.line) : 0,
  });

  /** @type {import('./session.js').Handlers} */
  const handlers = {
    stackTrace({ startFrame = 0, levels }) {
      const frames = launched()
        .debug.callStack()
        .map((frame, level) => ({
          id: level + 1,
          name: `${frame.name ?? placeText(frame.entry ?? frame)}${frame.interrupt ? ' (interrupt)' : ''}`,
          ...sourceOf(frame),
          column: frame.source ? 1 : 0,
          instructionPointerReference: launched().reference(frame),
        }));
      const stackFrames = frames.slice(startFrame, levels ? startFrame + levels : undefined);
      return { stackFrames, totalFrames: frames.length };
    },

    scopes({ frameId }) {
      const { debug } = launched();
      const level = frameId - 1;
      /** @param {string} name */
      const value = (name) => debug.evaluate(name);
      /** @param {ReturnType<typeof debug.views.io>[number]} register */
      const decoded = ({ name, fields }) => {
        const words = fields.map((field) => `${field.name}: ${field.text}`).join(', ');
        return { ...value(name), text: `${value(name).text} ${words}`.trim() };
      };
      /** @type {[string, () => Variable[], string?][]} */
      const scopes = [
        ['Locals', () => debug.locals(level), 'locals'],
        [
          'Registers',
          () => REGISTERS.map((name) => ({ ...value(name.toUpperCase()), name })),
          'registers',
        ],
        ['Globals', () => debug.globals(level)],
        ['I/O', () => debug.views.io().map(decoded)],
      ];
      return {
        scopes: scopes
          .filter(([, list]) => list().length)
          .map(([name, list, presentationHint]) => ({
            name,
            presentationHint,
            expensive: false,
            variablesReference: containers.push({ level, list }),
          })),
      };
    },

    variables({ variablesReference, start = 0, count }) {
      const { level, list } = containerOf(variablesReference);
      const shown = list().slice(start, count ? start + count : undefined);
      return { variables: shown.map((variable) => present(variable, level)) };
    },

    setVariable(args) {
      const { level, variable } = named(args);
      return present(launched().debug.assign(variable.expression, args.value, level), level);
    },

    evaluate({ expression, frameId = 1 }) {
      const { value, ...rest } = present(
        launched().debug.evaluate(expression, frameId - 1),
        frameId - 1,
      );
      return { ...rest, result: value };
    },

    dataBreakpointInfo(args) {
      const { place, size, expression } = named(args).variable;
      if (!place) return { dataId: null, description: `${expression} is not in memory.` };
      const dataId = `${launched().reference(place)}/${size}`;
      return { dataId, description: expression, accessTypes: ['read', 'write', 'readWrite'] };
    },

    readMemory({ memoryReference, offset = 0, count }) {
      const place = placeOf(memoryReference, offset);
      const bytes = launched().debug.read(place, Math.min(count, 0x10000 - place.address));
      return {
        address: `0x${hex(Number(memoryReference) + offset, 4)}`,
        data: Buffer.from(bytes).toString('base64'),
        unreadableBytes: count - bytes.length,
      };
    },

    writeMemory({ memoryReference, offset, data }) {
      const bytes = Buffer.from(data, 'base64');
      launched().debug.poke(placeOf(memoryReference, offset), bytes);
      return { bytesWritten: bytes.length };
    },

    // The protocol wants as many as were asked for, so those beyond the memory are marked invalid.
    disassemble({ memoryReference, offset, instructionOffset = 0, instructionCount }) {
      const place = placeOf(memoryReference, offset);
      const wanted = Math.min(instructionCount, MOST_INSTRUCTIONS);
      const before = Math.max(0, -instructionOffset);
      const count = Math.max(1, instructionOffset + wanted);
      const listed = launched().debug.disassemble(place, { before, count });
      const first =
        listed.findIndex(({ address }) => address === place.address) + instructionOffset;
      const instructions = Array.from({ length: wanted }, (_, i) => {
        const instruction = listed[first + i];
        if (!instruction) return { address: '-1', instruction: '', presentationHint: 'invalid' };
        const { source, line } = sourceOf(instruction);
        return {
          address: launched().reference(instruction),
          instruction: instruction.text,
          instructionBytes: instruction.bytes.map((byte) => hex(byte)).join(' '),
          symbol: instruction.label ?? undefined,
          ...(source && { location: source, line }),
        };
      });
      return { instructions };
    },
  };

  return {
    handlers,
    forget() {
      containers = [];
    },
  };
}
