// Events as the lines that docs/tracing.md explains.
import { OPCODES, OPERAND, PREFIXED_OPCODES } from './opcodes.js';
import { hex } from './terminal.js';

/** @typedef {import('./trace-log.js').TraceEvent} TraceEvent */

const INTERRUPTS = ['VBlank', 'STAT', 'timer', 'serial', 'joypad'];
const MODES = ['HBlank', 'VBlank', 'OAM scan', 'drawing'];

/** Runs of registers by their first address, with a dash for a gap. */
const REGISTER_RUNS = {
  FF00: 'P1 SB SC - DIV TIMA TMA TAC',
  FF0F: 'IF NR10 NR11 NR12 NR13 NR14 - NR21 NR22 NR23 NR24 NR30 NR31 NR32 NR33 NR34',
  FF20: 'NR41 NR42 NR43 NR44 NR50 NR51 NR52',
  FF40: 'LCDC STAT SCY SCX LY LYC DMA BGP OBP0 OBP1 WY WX KEY0 KEY1 - VBK',
  FF50: 'BANK HDMA1 HDMA2 HDMA3 HDMA4 HDMA5 RP',
  FF68: 'BCPS BCPD OCPS OCPD OPRI - - - SVBK - - - - - PCM12 PCM34',
  FFFF: 'IE',
};

/** @type {Map<number, string>} */
export const REGISTER_NAMES = new Map();
for (const [start, names] of Object.entries(REGISTER_RUNS)) {
  for (const [i, name] of names.split(' ').entries()) {
    if (name !== '-') REGISTER_NAMES.set(Number.parseInt(start, 16) + i, name);
  }
}

/** @param {number} address */
const place = (address) => REGISTER_NAMES.get(address) ?? `$${hex(address, 4)}`;

/** @param {Pick<TraceEvent, 'address' | 'value' | 'operands'>} instruction */
export function disassemble({ address, value: opcode, operands }) {
  const byte = operands & 0xff;
  const offset = (byte << 24) >> 24;
  if (opcode === 0xcb) return PREFIXED_OPCODES[byte];
  const text = OPCODES[opcode] ?? `db $${hex(opcode)}`;
  /** @type {Record<string, string>} */
  const forms = {
    n8: `$${hex(byte)}`,
    n16: text.includes('[') ? place(operands) : `$${hex(operands, 4)}`,
    a8: place(0xff00 + byte),
    e8: String(offset),
    r8: `$${hex((address + 2 + offset) & 0xffff, 4)}`,
  };
  return text.replace(OPERAND, (kind) => forms[kind]).replace('+-', '-');
}

/** @param {TraceEvent['registers']} registers */
function registersText({ a, f, b, c, d, e, h, l, sp }) {
  const flags = [...'ZNHC'].map((name, i) => (f & (0x80 >> i) ? name : '-')).join('');
  const pairs = `BC=${hex(b)}${hex(c)} DE=${hex(d)}${hex(e)} HL=${hex(h)}${hex(l)}`;
  return `A=${hex(a)} F=${flags} ${pairs} SP=${hex(sp, 4)}`;
}

/** @param {TraceEvent} event */
const accessText = ({ address, value }) =>
  `${hex(address, 4)}  ${hex(value)} ${REGISTER_NAMES.get(address) ?? ''}`.trimEnd();

/** @type {Record<TraceEvent['kind'], (event: TraceEvent) => string>} */
const DETAILS = {
  instruction: (event) =>
    `${hex(event.address, 4)}  ${disassemble(event).padEnd(17)}${registersText(event.registers)}`,
  read: accessText,
  write: accessText,
  request: ({ value }) => INTERRUPTS[value],
  dispatch: ({ address }) =>
    `${hex(address, 4)}  ${INTERRUPTS[(address - 0x40) / 8] ?? 'cancelled'}`,
  mode: ({ value }) => `${value} ${MODES[value]}`,
  ly: ({ value }) => String(value),
};

export const HEADING = 'frame line dot  event\n';

/** @param {number} frame @param {TraceEvent} event */
export function eventLine(frame, event) {
  const position = event.line === null ? ['off', '-'] : [event.line, event.dot];
  const [line, dot] = position.map((part) => String(part).padStart(3));
  const kind = event.kind === 'instruction' ? 'run' : event.kind;
  return `${String(frame).padStart(5)}  ${line} ${dot}  ${kind.padEnd(9)}${DETAILS[event.kind](event)}\n`;
}
