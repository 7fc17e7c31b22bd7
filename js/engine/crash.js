// An illegal opcode locks the CPU until a reset. This says where.
import { hex } from '../common/hex.js';
import { core, readNumbers } from './core.js';

/**
 * @typedef {object} Crash
 * @property {number} address
 * @property {number} opcode
 * @property {number | null} bank of the ROM, or null if the address is not in ROM
 * @property {string} message all of that as a sentence
 */

/** @param {number} machine @returns {Crash | null} */
export function crashOf(machine) {
  const list = core.crash(machine);
  if (!list) return null;
  const [address, opcode, bank] = readNumbers(list);
  const place = `$${hex(address, 4)}${bank < 0 ? '' : ` in ROM bank ${bank}`}`;
  const message = `The game crashed: illegal opcode $${hex(opcode)} at ${place}.`;
  return { address, opcode, bank: bank < 0 ? null : bank, message };
}
