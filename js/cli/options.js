// How a command declares its options, and the checks that several commands share.
import { parseArgs } from 'node:util';
import { modelNumber } from '../engine/names.js';
import { PALETTES, parsePalette } from '../player/video/colors.js';
import { usageError } from './terminal.js';

/**
 * @typedef {object} Option
 * @property {string} help
 * @property {string} [value] the name of its value; an option without one is a switch
 * @property {string} [bare] its value when none is given
 * @property {RegExp} [follows] with `bare`: what the next argument looks like if it is the value
 * @property {string} [short]
 * @property {(text: string, flag: string) => unknown} [parse]
 */

/** @typedef {Record<string, any>} Values by option, in camel case */

/**
 * @typedef {object} Command
 * @property {string} summary
 * @property {boolean} [romOptional]
 * @property {Record<string, Option>} options
 * @property {(rom: string, values: Values) => Promise<number>} run returns the exit code
 */

/** @param {number} min @param {number} max @returns {NonNullable<Option['parse']>} */
export const wholeNumber = (min, max) => (text, flag) => {
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw usageError(`${flag} takes a whole number from ${min} to ${max}, not "${text}".`);
};

/** @param {string[]} choices @returns {NonNullable<Option['parse']>} */
export const oneOf = (choices) => (text, flag) => {
  if (choices.includes(text)) return text;
  throw usageError(`${flag} takes one of ${choices.join(', ')}, not "${text}".`);
};

/**
 * Reads a list such as "1,4-6" into every number in it.
 * @param {number} max
 * @returns {NonNullable<Option['parse']>}
 */
export const numbers = (max) => (text, flag) =>
  text.split(',').flatMap((entry) => {
    const read = (/** @type {string} */ end) => (/^\s*\d+\s*$/.test(end) ? Number(end) : NaN);
    const [first, last = first, ...extra] = entry.split('-').map(read);
    if (extra.length || !(first <= last && last <= max))
      throw usageError(`${flag} takes numbers from 0 to ${max}, not "${entry}".`);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });

/** @type {Option} */
export const MODEL = {
  value: 'NAME',
  help: 'auto, auto-handheld, auto-sgb, dmg, mgb, sgb, sgb2, cgb, cgb-c, cgb-d, cgb-e or agb',
  parse(text) {
    try {
      modelNumber(/** @type {'auto'} */ (text));
    } catch (error) {
      throw usageError(/** @type {Error} */ (error).message);
    }
    return text;
  },
};

/** @type {Option} */
export const PALETTE = {
  value: 'NAME',
  help: `${Object.keys(PALETTES).join(', ')}, or four hex colours`,
  parse(text) {
    if (parsePalette(text)) return text;
    throw usageError(`There is no palette "${text}". Give ${PALETTE.help}.`);
  },
};

/** Writes `--name` and `--name value` as `--name=value` for options whose value may be left out.
 * @param {string[]} args @param {Record<string, Option>} options */
function joinOptionalValues(args, options) {
  const joined = [];
  for (let i = 0; i < args.length; i++) {
    const option = args[i].startsWith('--') ? options[args[i].slice(2)] : undefined;
    if (!option?.bare) joined.push(args[i]);
    else joined.push(`${args[i]}=${option.follows?.test(args[i + 1]) ? args[++i] : option.bare}`);
  }
  return joined;
}

/** @param {string[]} args @param {Record<string, Option>} options */
export function parseOptions(args, options) {
  const declared = Object.entries(options).map(([name, { value, short }]) => [
    name,
    { type: value ? 'string' : 'boolean', ...(short && { short }) },
  ]);
  const { tokens, positionals } = parseArgs({
    args: joinOptionalValues(args, options),
    options: Object.fromEntries(declared),
    strict: false,
    tokens: true,
  });
  /** @type {Values} */
  const values = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName: flag, value, inlineValue } = token;
    if (!Object.hasOwn(options, name)) throw usageError(`There is no option ${flag}.`);
    const option = options[name];
    if (option.value && (!value || (!inlineValue && value.startsWith('--')))) {
      throw usageError(`${flag} needs a value: ${flag} ${option.value}.`);
    }
    if (!option.value && value !== undefined) throw usageError(`${flag} takes no value.`);
    const key = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    values[key] = value === undefined ? true : (option.parse?.(value, flag) ?? value);
  }
  return { values, positionals };
}

/** @type {Option} */
export const MAPPER = { value: 'NAME', help: 'such as MBC1, if the header names the wrong one' };
