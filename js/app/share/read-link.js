// What an address asks the page to open. A link is untrusted: it can name a game and how to show
// it, and nothing else. In particular it cannot name a save.
import { refusal } from '../../common/refusal.js';
import { loadCore } from '../../engine/core.js';
import { modelNumber } from '../../engine/names.js';
import { parsePalette } from '../../player/video/colors.js';
import { cutOff } from './link-errors.js';

/**
 * @typedef {object} Link
 * @property {Uint8Array} [rom] the game itself, or else
 * @property {string} [url] the address of a ROM or a zip
 * @property {string} [patch] the address of a patch for `url`
 * @property {string} [name]
 * @property {string} [model]
 * @property {string} [palette]
 * @property {string} [track] of a music file
 * @property {Uint8Array} [state] the moment at which it opens
 * @property {Replay} [replay] what the debugger plays from that moment
 */

/**
 * @typedef {object} Replay
 * @property {number} ticks its length
 * @property {number[][]} inputs each change of the buttons: ticks from the start, player, mask, position
 * @property {string[]} cheats the codes that were on
 * @property {string[]} files the addresses of symbols and source
 * @property {number} checksum of the machine at its end
 * @property {string} [mapper] if one was chosen
 */

export const FRAGMENT_START = 'play=';
export const QUERY_NAMES = /** @type {const} */ ({
  url: 'rom',
  patch: 'patch',
  model: 'model',
  palette: 'palette',
  track: 'track',
});
const LONGEST_NAME = 120;

/** @param {URLSearchParams} query */
function readQuery(query) {
  /** @type {Link} */
  const link = {};
  for (const [field, name] of Object.entries(QUERY_NAMES)) {
    const value = query.get(name)?.trim();
    if (value) Object.assign(link, { [field]: value });
  }
  if (!link.url && query.has('rom')) throw cutOff(' before the address of its game');
  if (!link.url && link.patch) {
    throw refusal('link-no-rom', 'This link has a patch, but no "rom" to apply it to.');
  }
  return link;
}

/** @param {Link} link */
function checked(link) {
  const { model, palette, name } = link;
  if (model) modelNumber(/** @type {import('../../engine/names.js').Model} */ (model.slice(0, 20)));
  if (palette && !parsePalette(palette)) {
    const message = `This link asks for the palette "${palette.slice(0, 40)}", which is neither a name nor four hex colours.`;
    throw refusal('link-bad-palette', message);
  }
  // Control characters include those that reverse the text around them.
  if (name) link.name = [...name.replace(/\p{C}/gu, '')].slice(0, LONGEST_NAME).join('');
  return link;
}

/**
 * @param {string} address
 * @returns {Promise<Link>} empty if the address asks for nothing
 */
export async function readLink(address) {
  const { hash, searchParams } = new URL(address);
  const fragment = hash.slice(1).replace(/%3D/i, '=');
  if (fragment.startsWith(FRAGMENT_START)) {
    const [{ decodeFragment }] = await Promise.all([import('./fragment.js'), loadCore()]);
    return checked(decodeFragment(fragment.slice(FRAGMENT_START.length)));
  }
  if (fragment && FRAGMENT_START.startsWith(fragment)) throw cutOff();
  return checked(readQuery(searchParams));
}
