// Little cartridges for tests, from assembly in RGBDS syntax:
//
//   const rom = cartridge(`
//     write $0000, $0a     ; short for: ld a,$0a / ld [$0000],a
//   loop:
//     ld hl,$a000
//     inc [hl]
//     jr loop`, { type: 0x1b, ramSize: 2 });
//
// The program starts at $150. There are also `org`, `db`, `dw`, and `ds count, byte`. An operand is
// a sum of numbers ($hex, %binary, decimal) and labels.
import { OPCODES, OPERAND, PREFIXED_OPCODES } from './opcodes.js';

const LOGO = Buffer.from(
  'ceed6666cc0d000b03730083000c000d0008111f8889000edccc6ee6ddddd999bbbb67636e0eecccdddc999fbbb9333e',
  'hex',
);

const EXACT = new Map([
  ...OPCODES.map((text, opcode) => [text, [opcode]]),
  ...PREFIXED_OPCODES.map((text, opcode) => [text, [0xcb, opcode]]),
  ['stop', [0x10, 0]],
]);

const WITH_OPERAND = OPCODES.flatMap((text, opcode) => {
  const kind = text?.match(OPERAND)?.[0];
  if (!kind) return [];
  const pattern = text.replace(/[[\]+]/g, '\\$&').replace(kind, '([^[\\],]+)');
  return [{ opcode, kind, pattern: new RegExp(`^${pattern}$`) }];
}).sort((a, b) => b.pattern.source.length - a.pattern.source.length);

function evaluate(sum, label) {
  return sum.match(/[+-]?[^+-]+/g).reduce((total, term) => {
    const text = term.replace(/^[+-]/, '').replace('$', '0x').replace('%', '0b');
    return total + (term[0] === '-' ? -1 : 1) * (/^\d/.test(text) ? Number(text) : label(text));
  }, 0);
}

const word = (value) => [value & 0xff, value >> 8];

function encode(mnemonic, operands, address, value) {
  if (mnemonic === 'db') return operands.map(value);
  if (mnemonic === 'dw') return operands.map(value).flatMap(word);
  if (mnemonic === 'ds') return Array(value(operands[0])).fill(value(operands[1] ?? '0'));
  if (mnemonic === 'write') return [0x3e, value(operands[1]), 0xea, ...word(value(operands[0]))];
  const implied = operands.length === 1 && EXACT.has(`${mnemonic} a,b`);
  const text = `${mnemonic} ${implied ? 'a,' : ''}${operands}`.trim();
  if (EXACT.has(text)) return EXACT.get(text);
  const form = WITH_OPERAND.find(({ pattern }) => pattern.test(text));
  if (!form) throw new Error(`no such instruction: ${text}`);
  const operand = value(text.match(form.pattern)[1]);
  if (form.kind === 'n16') return [form.opcode, ...word(operand)];
  if (form.kind !== 'r8') return [form.opcode, operand];
  const distance = operand - address - 2;
  if (distance < -128 || distance > 127) throw new Error(`too far: ${text}`);
  return [form.opcode, distance];
}

/** Assembles `source` into `bytes`, starting at `origin`, and fills in `labels`. */
export function assemble(source, bytes, origin = 0, labels = new Map()) {
  for (const lastPass of [false, true]) {
    let address = origin;
    const label = (name) => {
      if (lastPass && !labels.has(name)) throw new Error(`no such label: ${name}`);
      return labels.get(name) ?? address;
    };
    const value = (sum) => evaluate(sum, label);
    for (const line of source.toLowerCase().replace(/;.*/g, '').split('\n')) {
      const [, name, mnemonic, rest] = line.match(/^\s*(?:([\w.]+):)?\s*(\w*)(.*)$/);
      const operands = rest.replace(/\s/g, '').split(',').filter(Boolean);
      if (name) labels.set(name, address);
      if (mnemonic === 'org') address = value(operands[0]);
      else if (mnemonic) {
        const encoded = encode(mnemonic, operands, address, value);
        bytes.set(encoded, address);
        address += encoded.length;
      }
    }
  }
  return bytes;
}

/** A ROM with a valid header. `type`, `romSize` and `ramSize` are the header's own codes. */
export function cartridge(source = 'idle: jr idle', header = {}) {
  const { type = 0, romSize = 0, ramSize = 0, color = false, sgb = false, title = 'TEST' } = header;
  const rom = assemble('nop \n jp $150', new Uint8Array(0x8000 << romSize), 0x100);
  rom.set(LOGO, 0x104);
  rom.set(Buffer.from(title, 'latin1').subarray(0, 16), 0x134);
  if (color) rom[0x143] = 0x80;
  rom.set([sgb ? 3 : 0, type, romSize, ramSize, 1, 0x33], 0x146);
  assemble(source, rom, 0x150);
  rom[0x14d] = rom.subarray(0x134, 0x14d).reduce((sum, byte) => sum - byte - 1, 0);
  const sum = rom.reduce((total, byte) => total + byte, 0);
  rom.set([sum >> 8, sum], 0x14e);
  return rom;
}

/** Leaves the buttons in A, a bit for each of `BUTTONS`. Uses B. */
export const READ_BUTTONS = `write $ff00, $20
    ld a,[$ff00]
    and $0f
    swap a
    ld b,a
    write $ff00, $10
    ld a,[$ff00]
    and $0f
    or b
    cpl`;
