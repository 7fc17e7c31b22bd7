// Messages and exit codes.
import { refusal } from '../common/refusal.js';

export const EXIT = { ok: 0, checkFailed: 1, usage: 2, refused: 3 };

/** @param {string} message */
export const usageError = (message) => refusal('usage', message);

/**
 * Text from a ROM or a file name, with nothing in it that a terminal would obey.
 * @param {string} text
 */
export const printable = (text) =>
  text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Lines of results, on standard output. @param {string[]} lines */
export function print(...lines) {
  for (const line of lines) console.log('%s', printable(line));
}

/** Lines about the work, on standard error. @param {string[]} lines */
export function warn(...lines) {
  for (const line of lines) console.error('%s', printable(line));
}

/** @param {unknown} value */
export const printJson = (value) => print(...JSON.stringify(value, null, 2).split('\n'));

/** Two columns. @param {string[][]} rows */
export function table(rows) {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}`.trimEnd());
}
