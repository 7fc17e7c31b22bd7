// dotclock export: a game as one HTML file, a folder for a static host, or a zip for itch.io.
import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { refusal } from '../common/refusal.js';
import { pageForGame, singleFilePage } from '../player/export-page.js';
import { readFile, requireSeparate, writeFile } from './files.js';
import { frameCount, INPUT_OPTIONS, readPicture } from './headless.js';
import { withOfflineList } from './offline-list.js';
import { MODEL, oneOf, PALETTE } from './options.js';
import { encodePng } from './pictures.js';
import { previewCard } from './preview.js';
import { readRom } from './rom.js';
import { siteFile, siteFiles, withoutManifest } from './site.js';
import { EXIT, print, usageError, warn } from './terminal.js';

/** @typedef {import('./options.js').Values} Values */
/** @typedef {import('./rom.js').Rom} Rom */
/** @typedef {import('../player/export-page.js').PageOptions} PageOptions */

const MANIFEST = 'manifest.webmanifest';
const WORKER = 'service-worker.js';
/** A fixed date, so that the same game makes the same zip. */
const ZIP_DATE = new Date(2000, 0, 1);

/** @param {string} text */
function parseUrl(text) {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw usageError(`--url takes an http or https address, not "${text}".`);
  }
  if (!/(\/|\.html?)$/.test(url.pathname)) url.pathname += '/';
  return url.href;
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
 * @param {Rom} rom
 * @param {PageOptions} page
 * @param {Values} values
 * @param {boolean} installable as an app that works offline
 */
async function hostedFiles(rom, page, values, installable) {
  const files = siteFiles();
  const text = (/** @type {string} */ name) => siteFile(name).toString();
  const image = page.url ? new URL('preview.png', page.url).href : 'preview.png';
  const index = pageForGame(text('index.html'), 'game.gb', { ...page, image });
  if (values.preview) readPicture(values.preview);
  const preview = values.preview
    ? readFile(values.preview)
    : encodePng(await previewCard(rom, values));
  files.delete('demo.gb');
  files.set('game.gb', rom.bytes).set('preview.png', preview);
  files.set('index.html', Buffer.from(installable ? index : withoutManifest(index)));
  if (!installable) {
    for (const name of [MANIFEST, WORKER]) files.delete(name);
    return files;
  }
  const { title: name, description } = page;
  const manifest = { ...JSON.parse(text(MANIFEST)), name, short_name: name, description };
  files.set(MANIFEST, Buffer.from(JSON.stringify(manifest)));
  return files.set(WORKER, Buffer.from(withOfflineList(text(WORKER), files)));
}

/** Adds to a folder, and replaces nothing but an earlier export.
 * @param {string} folder @param {Map<string, Uint8Array>} files */
function writeFolder(folder, files) {
  const index = path.join(folder, 'index.html');
  const earlierExport = fs.existsSync(index) && readFile(index).includes(' data-rom="game.gb"');
  for (const [name, bytes] of earlierExport ? [] : files) {
    const file = path.join(folder, name);
    if (fs.existsSync(file) && !readFile(file).equals(bytes)) {
      throw refusal('would-replace', `${file} exists, and is not from an earlier export.`);
    }
  }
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
    model: MODEL,
    palette: PALETTE,
    preview: { value: 'PNG', help: 'the picture for link previews, instead of a screenshot' },
    frames: { value: 'N', help: 'take the screenshot after this many', parse: frameCount },
    ...INPUT_OPTIONS,
  },

  async run(file, values) {
    const { format, out } = chooseOutput(file, values);
    requireSeparate([file, values.preview, values.inputFile], [out]);
    const rom = await readRom(file);
    const { title = rom.title, saveId, model, palette, url } = values;
    const { description = `Play ${title} in your browser.` } = values;
    const page = { title, description, url, saveId, model, palette };
    if (format === 'html') {
      writeFile(out, singleFilePage(siteFile('single-file.html').toString(), rom.bytes, page));
    } else if (format === 'zip') {
      const files = await hostedFiles(rom, page, values, false);
      writeFile(out, zipSync(Object.fromEntries(files), { level: 9, mtime: ZIP_DATE }));
    } else {
      writeFolder(out, await hostedFiles(rom, page, values, true));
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
