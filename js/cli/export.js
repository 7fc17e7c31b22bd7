// dotclock export: a game as one HTML file, a folder for a static host, or a zip for itch.io.
import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { refusal } from '../common/refusal.js';
import { pageForGame, singleFilePage } from '../player/export-page.js';
import { parseColors, withColors } from './export-colors.js';
import { iconFiles, iconOfScreen, readIcon, withIcon } from './export-icon.js';
import { readFile, requireSeparate, writeFile } from './files.js';
import { frameCount, INPUT_OPTIONS, readPicture } from './headless.js';
import { integrityOf, offlineListOf, withOfflineList } from './offline-list.js';
import { MODEL, oneOf, PALETTE } from './options.js';
import { encodePng } from './pictures.js';
import { previewCard, takeScreenshot } from './preview.js';
import { readRom } from './rom.js';
import { ONLY_GAME_SITE, SITE, siteFile, siteFiles, withoutManifest } from './site.js';
import { EXIT, print, usageError, warn } from './terminal.js';

/** @typedef {import('./options.js').Values} Values */
/** @typedef {import('./rom.js').Rom} Rom */
/** @typedef {import('./pictures.js').Picture} Picture */
/** @typedef {import('../player/export-page.js').PageOptions} PageOptions */

const MANIFEST = 'manifest.webmanifest';
const WORKER = 'service-worker.js';
const SVG_ICON = 'icon.svg';
/** What --only-game leaves out unless --keep names it. */
const OPTIONAL = ['rewind', 'states', 'cheats'];
/** A fixed date, so that the same game makes the same zip. */
const ZIP_DATE = new Date(2000, 0, 1);

/** @param {string} text @param {string} flag */
function webAddress(text, flag) {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw usageError(`${flag} takes an http or https address, not "${text}".`);
}

/** @param {string} text @param {string} flag */
function parseUrl(text, flag) {
  const url = webAddress(text, flag);
  if (!/(\/|\.html?)$/.test(url.pathname)) url.pathname += '/';
  return url.href;
}

/** @param {string} text @param {string} flag */
function parseLink(text, flag) {
  const url = webAddress(text, flag);
  if (url.username || url.password) throw usageError(`${flag} would publish a name or password.`);
  return url.href;
}

/** @param {Values} values @returns {string | undefined} */
function leftOutBy(values) {
  if (values.onlyGame) return OPTIONAL.filter((name) => !values.keep?.includes(name)).join(' ');
  const stray = ['keep', 'credit', 'link'].find((name) => values[name]);
  if (stray) throw usageError(`--${stray} needs --only-game.`);
}

/** @param {string} file @param {Values} values */
function chooseOutput(file, { out, format }) {
  const byName = /\.zip$/i.test(out) ? 'zip' : !out || /\.html?$/i.test(out) ? 'html' : 'folder';
  /** @type {'html' | 'zip' | 'folder'} */
  const chosen = format ?? byName;
  const ending = { html: '.html', zip: '-web.zip', folder: '-web' }[chosen];
  return { format: chosen, out: out ?? path.parse(file).name + ending };
}

/**
 * The site that an export is made from, and the author's look for it.
 * @param {Rom} rom @param {Values} values
 */
async function chooseLook(rom, values) {
  /** @type {Promise<Picture> | undefined} */
  let taken;
  const screenshot = () => (taken ??= takeScreenshot(rom, values));
  const site = values.onlyGame ? ONLY_GAME_SITE : SITE;
  /** @type {Picture | undefined} */
  const icon = values.icon
    ? readIcon(values.icon)
    : values.onlyGame && iconOfScreen(await screenshot());
  /** @param {'index.html' | 'single-file.html'} name */
  function template(name) {
    let page = siteFile(name, site).toString();
    if (values.colors) page = withColors(page, values.colors);
    return icon ? withIcon(page, name === 'index.html' ? undefined : icon) : page;
  }
  return { site, icon, screenshot, template };
}

/**
 * @param {Rom} rom
 * @param {PageOptions} page
 * @param {Values} values
 * @param {boolean} installable as an app that works offline
 */
async function hostedFiles(rom, page, values, installable) {
  const { site, icon, screenshot, template } = await chooseLook(rom, values);
  const files = siteFiles(site);
  const text = (/** @type {string} */ name) => siteFile(name, site).toString();
  const image = page.url ? new URL('preview.png', page.url).href : 'preview.png';
  const index = pageForGame(template('index.html'), 'game.gb', { ...page, image });
  if (values.preview) readPicture(values.preview);
  const preview = values.preview
    ? readFile(values.preview)
    : encodePng(previewCard(await screenshot()));
  const { title: name, description } = page;
  const manifest = { ...JSON.parse(text(MANIFEST)), name, short_name: name, description };
  const shell = values.colors?.shell;
  if (shell) Object.assign(manifest, { background_color: shell, theme_color: shell });
  if (icon) {
    for (const file of iconFiles(icon, manifest.background_color)) files.set(...file);
    files.delete(SVG_ICON);
    manifest.icons = manifest.icons.filter((/** @type {any} */ { src }) => src !== SVG_ICON);
  }
  if (values.onlyGame) {
    files.delete('single-file.html');
    manifest.file_handlers = undefined;
  }
  files.delete('demo.gb');
  files.set('game.gb', rom.bytes).set('preview.png', preview);
  files.set('index.html', Buffer.from(installable ? index : withoutManifest(index)));
  if (!installable) {
    for (const file of [MANIFEST, WORKER]) files.delete(file);
    return files;
  }
  files.set(MANIFEST, Buffer.from(JSON.stringify(manifest)));
  return files.set(WORKER, Buffer.from(withOfflineList(text(WORKER), files)));
}

/**
 * Takes the whole player of an earlier export out of a folder. A file that was edited since stays.
 * @param {string} folder
 */
function removeEarlierPlayer(folder) {
  const held = (/** @type {string} */ name) =>
    fs.existsSync(path.join(folder, name)) ? readFile(path.join(folder, name)) : Buffer.of();
  const unchanged = Object.entries(offlineListOf(held(WORKER).toString()))
    .filter(([name, hash]) => !name.includes('..') && integrityOf(held(name)) === hash)
    .map(([name]) => name);
  if (held('single-file.html').includes('<dotclock-player')) unchanged.push('single-file.html');
  for (const name of unchanged) fs.rmSync(path.join(folder, name), { force: true });
}

/** Adds to a folder, and replaces nothing but an earlier export.
 * @param {string} folder @param {Map<string, Uint8Array>} files @param {Values} values */
function writeFolder(folder, files, { onlyGame }) {
  const index = path.join(folder, 'index.html');
  const earlierExport = fs.existsSync(index) && readFile(index).includes(' data-rom="game.gb"');
  for (const [name, bytes] of earlierExport ? [] : files) {
    const file = path.join(folder, name);
    if (fs.existsSync(file) && !readFile(file).equals(bytes)) {
      throw refusal('would-replace', `${file} exists, and is not from an earlier export.`);
    }
  }
  if (earlierExport && onlyGame) removeEarlierPlayer(folder);
  for (const [name, bytes] of files) writeFile(path.join(folder, name), bytes);
}

/** @type {import('./options.js').Command} */
export const exportCommand = {
  summary: 'write one HTML file, a folder for any host, or a zip for itch.io',
  options: {
    out: { short: 'o', value: 'PATH', help: 'NAME.html (the default), NAME.zip, or a folder' },
    format: {
      value: 'KIND',
      help: 'html, zip or folder, whatever --out is called',
      parse: oneOf(['html', 'zip', 'folder']),
    },
    title: { value: 'TEXT', help: "the page's title (the ROM's own)" },
    description: { value: 'TEXT', help: 'a sentence for link previews' },
    url: { value: 'URL', help: 'where the folder will be, for link previews', parse: parseUrl },
    'save-id': { value: 'ID', help: "keep players' saves across versions of the game" },
    'only-game': { help: 'leave just this game and its saves' },
    keep: {
      value: 'LIST',
      help: `with --only-game: which of ${OPTIONAL.join(',')} remain`,
      parse: (text, flag) => text.split(',').map((name) => oneOf(OPTIONAL)(name.trim(), flag)),
    },
    credit: { value: 'TEXT', help: 'with --only-game: who made the game' },
    link: { value: 'URL', help: "with --only-game: the author's page", parse: parseLink },
    icon: { value: 'PNG', help: 'a square picture for the tab and the home screen' },
    colors: { value: 'LIST', help: 'such as shell=1d2b53,accent=ffa300', parse: parseColors },
    model: MODEL,
    palette: PALETTE,
    preview: { value: 'PNG', help: 'the picture for link previews, instead of a screenshot' },
    frames: { value: 'N', help: 'take the screenshot after this many', parse: frameCount },
    ...INPUT_OPTIONS,
  },

  async run(file, values) {
    const { format, out } = chooseOutput(file, values);
    requireSeparate([file, values.preview, values.icon, values.inputFile], [out]);
    const leftOut = leftOutBy(values);
    const rom = await readRom(file);
    const { title = rom.title, saveId, model, palette, url, credit, link } = values;
    const { description = `Play ${title} in your browser.` } = values;
    const page = { title, description, url, saveId, model, palette, leftOut, credit, link };
    if (format === 'html') {
      const { template } = await chooseLook(rom, values);
      writeFile(out, singleFilePage(template('single-file.html'), rom.bytes, page));
    } else if (format === 'zip') {
      const files = await hostedFiles(rom, page, values, false);
      writeFile(out, zipSync(Object.fromEntries(files), { level: 9, mtime: ZIP_DATE }));
    } else {
      writeFolder(out, await hostedFiles(rom, page, values, true), values);
      if (!url) warn('Most link previews need the full address of their picture: give --url.');
    }
    if (rom.info.battery && !saveId) {
      warn(
        "Saves belong to this exact ROM. To keep players' saves across versions, give --save-id.",
      );
    }
    print(`Wrote ${out}`);
    return EXIT.ok;
  },
};
