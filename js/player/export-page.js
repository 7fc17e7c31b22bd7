// Turns the site's page into the page of one game. The command line and the Share dialog both do.
import { toBase64 } from '../common/bytes.js';

/**
 * @typedef {object} PageOptions
 * @property {string} title
 * @property {string} [saveId] keeps saves under this id, instead of the ROM's hash
 * @property {string} [model]
 * @property {string} [palette]
 * @property {string} [description] for link previews
 * @property {string} [image] the address of a picture for link previews
 * @property {string} [url] where the page will be
 * @property {string} [leftOut] which of rewind, states and cheats an --only-game page lacks
 * @property {string} [credit]
 * @property {string} [link] to the author
 */

/** @param {string} text */
export const escapeHtml = (text) => text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

/**
 * @param {Record<string, string | undefined>} values
 * @param {(name: string, escaped: string) => string} format
 */
const formatGiven = (values, format) =>
  Object.entries(values)
    .map(([name, value]) => (value ? format(name, escapeHtml(value)) : ''))
    .join('');

/**
 * @param {string} page the site's index.html or single-file.html
 * @param {string} romUrl
 * @param {PageOptions} options
 */
export function pageForGame(page, romUrl, options) {
  const { title, saveId, model, palette, description, image, url, leftOut, credit, link } = options;
  const previews =
    formatGiven(
      { title, description, image, url, type: 'website' },
      (name, value) => `<meta property="og:${name}" content="${value}">\n`,
    ) +
    formatGiven(
      { description, 'twitter:card': image && 'summary_large_image' },
      (name, value) => `<meta name="${name}" content="${value}">\n`,
    );
  const data = formatGiven(
    { title, 'save-id': saveId, model, palette, 'left-out': leftOut, credit, link, rom: romUrl },
    (name, value) => ` data-${name}="${value}"`,
  );
  // The script of the single file follows the body's tag, and is left alone.
  const headEnd = page.indexOf('<body') + '<body'.length;
  const head = page
    .slice(0, headEnd)
    .replace(/<meta\s+(name="(description|twitter:\w+)"|property="og:)[^>]*>\n?/g, '')
    .replace(/<title>.*?<\/title>\n?/s, () => `<title>${escapeHtml(title)}</title>\n${previews}`);
  return head + data + page.slice(headEnd);
}

/**
 * One HTML file that holds the player and the game, and plays from file://.
 * @param {string} template the site's single-file.html
 * @param {Uint8Array} rom
 * @param {PageOptions} options
 */
export const singleFilePage = (template, rom, options) =>
  pageForGame(template, `data:application/octet-stream;base64,${toBase64(rom)}`, options);
