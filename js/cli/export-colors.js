// The author's colours for an exported page.
import { usageError } from './terminal.js';

const NAMES = ['shell', 'ink', 'bezel', 'key', 'accent', 'on-accent'];
/** Each colour for text, and the one that it is written on. */
const WRITTEN_ON = { ink: 'shell', 'on-accent': 'accent' };
/** The player's own light text on these cannot be changed. */
const FIXED_INK = { bezel: '#b3afc0', key: '#f4f1ea' };
/** The least that WCAG allows, for large text and icons. */
const MIN_CONTRAST = 3;

/** @param {string} colour #rrggbb */
const channels = (colour) => [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));

/** As WCAG defines it. @param {string} colour */
function luminance(colour) {
  const [red, green, blue] = channels(colour)
    .map((level) => level / 255)
    .map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** @param {string[]} pair */
function contrast(...pair) {
  const levels = pair.map((colour) => luminance(colour) + 0.05);
  return Math.max(...levels) / Math.min(...levels);
}

/** @param {string} colour */
const isDark = (colour) => contrast(colour, '#ffffff') > contrast(colour, '#000000');

/** @param {string} from @param {string} to @param {number} part */
const mix = (from, to, part) =>
  `rgb(${channels(from).map((level, i) => Math.round(level + (channels(to)[i] - level) * part))})`;

/**
 * Reads "shell=#123,accent=fa0". Text that is given no colour is black or white.
 * @param {string} text @param {string} flag
 */
export function parseColors(text, flag) {
  /** @type {Record<string, string>} */
  const colours = {};
  for (const entry of text.split(',')) {
    const [, name = entry, value = ''] = entry.match(/^\s*(.*?)\s*=\s*(.*?)\s*$/s) ?? [];
    if (!NAMES.includes(name)) {
      throw usageError(`${flag} has no colour "${name}". Give NAME=HEX for ${NAMES.join(', ')}.`);
    }
    if (colours[name]) throw usageError(`${flag} names ${name} twice.`);
    const digits = value.match(/^#?([\da-f]{3}|[\da-f]{6})$/i)?.[1];
    if (!digits) throw usageError(`${flag}: ${name} takes 3 or 6 hex digits, not "${value}".`);
    colours[name] = `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
  }
  for (const [ink, ground] of Object.entries(WRITTEN_ON)) {
    if (!colours[ground]) {
      if (!colours[ink]) continue;
      throw usageError(
        `${flag}: ${ink} needs ${ground}, whose default follows the visitor's theme.`,
      );
    }
    colours[ink] ??= isDark(colours[ground]) ? '#ffffff' : '#000000';
    const ratio = contrast(colours[ink], colours[ground]);
    if (ratio < MIN_CONTRAST) {
      const found = `their contrast is ${Math.floor(ratio * 10) / 10}, and must be ${MIN_CONTRAST}`;
      throw usageError(`${flag}: ${ink} cannot be read on ${ground}: ${found} or more.`);
    }
  }
  for (const [name, ink] of Object.entries(FIXED_INK)) {
    if (colours[name] && contrast(colours[name], ink) < MIN_CONTRAST) {
      throw usageError(`${flag}: ${name} is too light for the light text on it.`);
    }
  }
  return colours;
}

/** The panels follow the shell, in place of the visitor's theme. @param {Record<string, string>} colours */
const panelColours = ({ shell, ink }) => ({
  'color-scheme': isDark(shell) ? 'dark' : 'light',
  '--surface': shell,
  '--raised': mix(shell, ink, 0.1),
  '--line': mix(shell, ink, 0.22),
  '--muted': mix(shell, ink, 0.8),
  '--good': ink,
  '--warning': ink,
  '--bad': isDark(shell) ? '#ffb3be' : '#8f0f2b',
});

/** @param {string} page @param {Record<string, string>} colours from parseColors() */
export function withColors(page, colours) {
  const { shell } = colours;
  const rules = [
    ...Object.entries(colours).map(([name, colour]) => `--dotclock-${name}:${colour}`),
    ...Object.entries(shell ? panelColours(colours) : {}).map((rule) => rule.join(':')),
  ];
  const styled = page.replace('</head>', `<style>:root{${rules.join(';')}}</style></head>`);
  return shell ? styled.replace(/(?<=<meta name="theme-color" content=")[^"]*/g, shell) : styled;
}
