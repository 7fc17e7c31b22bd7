// The SM83's instructions by opcode, for the tests' assembler and as a check on the disassembler.
// Operands that follow the opcode are named
// n8, n16, a8 (an address in FF00-FFFF), e8 (a signed offset) and r8 (a relative jump's target).

const R8 = ['b', 'c', 'd', 'e', 'h', 'l', '[hl]', 'a'];
const R16 = ['bc', 'de', 'hl', 'sp'];
const STACKED = ['bc', 'de', 'hl', 'af'];
const INDIRECT = ['[bc]', '[de]', '[hl+]', '[hl-]'];
const CONDITIONS = ['nz', 'z', 'nc', 'c'];
const ALU = ['add', 'adc', 'sub', 'sbc', 'and', 'xor', 'or', 'cp'];
const SHIFTS = ['rlc', 'rrc', 'rl', 'rr', 'sla', 'sra', 'swap', 'srl'];

/** @param {string} mnemonic @param {string} [target] */
const conditional = (mnemonic, target) =>
  CONDITIONS.map((condition) => `${mnemonic} ${condition}${target ? `,${target}` : ''}`);

/** @param {(pair: number) => (string | undefined)[]} two */
const byPair = (two) => [0, 1, 2, 3].flatMap(two);

// An opcode's octal digits are a block, a row and a column. Each table is [column][row].
const BLOCK_0 = [
  ['nop', 'ld [n16],sp', 'stop', 'jr r8', ...conditional('jr', 'r8')],
  byPair((pair) => [`ld ${R16[pair]},n16`, `add hl,${R16[pair]}`]),
  byPair((pair) => [`ld ${INDIRECT[pair]},a`, `ld a,${INDIRECT[pair]}`]),
  byPair((pair) => [`inc ${R16[pair]}`, `dec ${R16[pair]}`]),
  R8.map((register) => `inc ${register}`),
  R8.map((register) => `dec ${register}`),
  R8.map((register) => `ld ${register},n8`),
  ['rlca', 'rrca', 'rla', 'rra', 'daa', 'cpl', 'scf', 'ccf'],
];
const BLOCK_1 = R8.map((from) =>
  R8.map((to) => (from === '[hl]' && to === from ? 'halt' : `ld ${to},${from}`)),
);
const BLOCK_2 = R8.map((register) => ALU.map((operation) => `${operation} a,${register}`));
const BLOCK_3 = [
  [...conditional('ret'), 'ldh [a8],a', 'add sp,e8', 'ldh a,[a8]', 'ld hl,sp+e8'],
  byPair((pair) => [`pop ${STACKED[pair]}`, ['ret', 'reti', 'jp hl', 'ld sp,hl'][pair]]),
  [...conditional('jp', 'n16'), 'ldh [c],a', 'ld [n16],a', 'ldh a,[c]', 'ld a,[n16]'],
  ['jp n16', ...Array(5), 'di', 'ei'],
  conditional('call', 'n16'),
  byPair((pair) => [`push ${STACKED[pair]}`, pair ? undefined : 'call n16']),
  ALU.map((operation) => `${operation} a,n8`),
  R8.map((_, row) => `rst $${(row * 8).toString(16).padStart(2, '0')}`),
];

/**
 * Undefined for the CB prefix and for the opcodes that lock the CPU.
 * @type {(string | undefined)[]}
 */
export const OPCODES = Array.from(
  { length: 256 },
  (_, opcode) => [BLOCK_0, BLOCK_1, BLOCK_2, BLOCK_3][opcode >> 6][opcode & 7][(opcode >> 3) & 7],
);

/** The instructions after the CB prefix. */
export const PREFIXED_OPCODES = Array.from({ length: 256 }, (_, opcode) => {
  const row = (opcode >> 3) & 7;
  const start = [`${SHIFTS[row]} `, `bit ${row},`, `res ${row},`, `set ${row},`][opcode >> 6];
  return start + R8[opcode & 7];
});

/** Finds the operand in one of the instructions above. */
export const OPERAND = /n16|[naer]8/;
