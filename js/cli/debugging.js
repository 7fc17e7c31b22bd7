// What `run`, `trace` and `profile` use a debugger for: messages, --until and --check.
import { CHECK_KINDS, Debugger } from '../debug/index.js';
import { oneOf } from './options.js';
import { placeText, SYMBOLS_OPTION } from './symbols.js';
import { usageError, warn } from './terminal.js';

/** @import { Message, Problem, Symbols } from '../debug/index.js' */
/** @import { Option, Values } from './options.js' */

/** The rest are only on standard error. */
const MAX_MESSAGES_KEPT = 10_000;

/** @type {Record<string, Option>} */
export const SYMBOL_OPTIONS = {
  symbols: SYMBOLS_OPTION,
  until: {
    value: 'SYMBOL',
    help: 'stop before this label, FILE:LINE or address, and fail if it does not come',
  },
};

/** @type {Record<string, Option>} */
export const CHECK_OPTIONS = {
  check: { help: 'list what would go wrong on a console, and fail if there is any' },
  allow: {
    value: 'KINDS',
    help: 'with --check: leave out these, such as uninitialized-read',
    parse: (text, flag) => text.split(',').map((kind) => oneOf([...CHECK_KINDS])(kind, flag)),
  },
};

/** Whether a ROM holds `ld d,d`, a `jr` and $6464. A run is much faster with no debugger.
 * @param {Uint8Array} rom */
function hasMessages(rom) {
  for (let at = rom.indexOf(0x52); at >= 0; at = rom.indexOf(0x52, at + 1)) {
    if (rom[at + 1] === 0x18 && rom[at + 3] === 0x64 && rom[at + 4] === 0x64) return true;
  }
  return false;
}

/**
 * Attaches a debugger, if the run needs one or `always`.
 * @param {import('../engine/index.js').GameBoy} gb
 * @param {Uint8Array} rom
 * @param {Symbols | null} symbols
 * @param {Values} values
 */
export async function startDebugging(gb, rom, symbols, { until, check, allow }, always = false) {
  if (allow && !check) throw usageError('--allow needs --check.');
  /** @type {string[]} */
  const messages = [];
  if (!always && !until && !check && !hasMessages(rom)) return { debug: null, messages };
  const debug = await Debugger.attach(gb, { symbols, maxBytes: 0 });
  debug.checks.set({ enabled: CHECK_KINDS.filter((kind) => check && !allow?.includes(kind)) });
  debug.addEventListener('message', (event) => {
    const { text } = /** @type {CustomEvent<Message>} */ (event).detail;
    if (messages.length < MAX_MESSAGES_KEPT) messages.push(text);
    warn(...text.split('\n'));
  });
  const error = until && debug.breakpoints.add({ at: until }).error;
  if (error) {
    const hint = symbols ? '' : ' No symbols are beside the ROM: name them with --symbols.';
    throw usageError(`--until: ${error}${hint}`);
  }
  return { debug, messages };
}

/** @param {Problem} problem */
export function problemText({ kind, at, target, count, frame, message }) {
  const times = count === 1 ? `in frame ${frame}` : `${count} times from frame ${frame}`;
  return `${kind} at ${placeText(at)}, on ${placeText(target)}, ${times}. ${message}`;
}

/** A problem for the JSON of `run`. @param {Problem} problem */
export const problemJson = ({ kind, message, at, target, count, frame }) => ({
  kind,
  message,
  pc: at.address,
  bank: at.bank,
  symbol: at.symbol,
  source: at.source,
  address: target.address,
  addressSymbol: target.symbol,
  count,
  frame,
});
