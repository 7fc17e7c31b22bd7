// Instructions and registers by name, with no machine. `loadModule()` must have resolved.
import { answer, native } from './module.js';

/**
 * An instruction in the syntax of RGBDS.
 * @param {number} bytes its opcode in the lowest byte, and the two that follow it above
 * @param {number} address
 * @returns {string}
 */
export const instructionText = (bytes, address) => answer(native.instruction_text(bytes, address));

/** The I/O registers' addresses. @returns {Record<string, number>} */
export const registerAddresses = () => answer(native.register_names());
