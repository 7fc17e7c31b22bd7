// dist/site/: the page, the script for embeds, the single-file page and the service worker.
// dist/only-game/: the same for `dotclock export --only-game`, from a shorter list of features.
import fs from 'node:fs';
import path from 'node:path';
import { withOfflineList } from '../../js/cli/offline-list.js';
import { ONLY_GAME_SITE, SITE, siteFiles } from '../../js/cli/site.js';
import { escapeHtml } from '../../js/player/export-page.js';
import { bundle, bundleToText, inputsOf, minifyMarkup } from './bundle.js';
import { emulationVersion } from './emulation-version.js';
import { RETRY_IMPORT, retryLazyChunks, staticClosure } from './lazy-chunks.js';
import { licencesOf } from './licences.js';
import { Failure, ROOT } from './programs.js';

const SCRIPT = 'js/app/main.js';
const START = 'js/start/page.js';
const EMBED_START = 'js/start/embed.js';
const SINGLE_FILE_START = 'js/start/single-file.js';
const STYLE = 'js/app/styles/index.css';
/** The single-file page does without it. */
const DEBUGGER = './js/app/debugger/debugger.js';
const PLAYER = 'js/player/index.js';
const WORKER = 'js/app/offline/service-worker.js';

/** @typedef {{ folder: string, script: string, start: string }} Site */

/** @type {Site} */
const WHOLE = { folder: SITE, script: SCRIPT, start: START };
/** @type {Site} */
const ONLY_GAME = {
  folder: ONLY_GAME_SITE,
  script: 'js/app/only-game/main.js',
  start: 'js/start/only-game.js',
};

/** @param {Site} site */
const intoAssets = ({ folder }) => ({
  entryNames: '[name]-[hash]',
  outdir: path.join(folder, 'assets'),
});

/** For js/start/, which must also run in the browsers that it turns away. */
const CLASSIC = /** @type {const} */ ({
  format: 'iife',
  target: 'es2017',
  define: { 'import.meta.url': 'document.currentScript.src' },
});

/** The SDL2 page has its own build. */
const SDL_FOLDER = 'sdl';

function versionDefine() {
  const { id, date } = emulationVersion();
  return { EMULATION_ID: JSON.stringify(id), EMULATION_DATE: String(date) };
}

/** @param {Site} site @param {string} name @param {string} text */
const write = ({ folder }, name, text) => fs.writeFileSync(path.join(folder, name), text);

/** @param {string} page @param {string} file @param {string} replacement for the tag naming it */
function replaceTag(page, file, replacement) {
  const tag = new RegExp(`<(link|script)\\b[^>]*"${file}"[^>]*>(</script>)?`);
  if (!tag.test(page)) throw new Failure(`shell.html does not refer to ${file}.`);
  return page.replace(tag, () => replacement);
}

/** @param {import('esbuild').BuildResult} result @param {string} entry */
function outputOf({ metafile }, entry) {
  const outputs = metafile?.outputs ?? {};
  return Object.keys(outputs).filter((file) => outputs[file].entryPoint === entry)[0];
}

/** @param {string} file */
const addressOf = (file) => `assets/${path.basename(file)}`;

/**
 * Bundles a module into assets/, and returns the addresses of its first load, the entry last.
 * @param {Site} site @param {string} name @param {string} entry
 */
async function writeModules(site, name, entry) {
  // esbuild makes a chunk for each set of lazy modules that share code, which cuts the first load
  // into dozens of files. When every module seems to import the entry, that stays in one piece.
  const footer = `\nimport ${JSON.stringify(path.join(ROOT, entry))};`;
  const options = { entryPoints: { [name]: entry }, splitting: true, inject: [RETRY_IMPORT] };
  const result = await bundle(
    { ...intoAssets(site), ...options, define: versionDefine() },
    { footer },
  );
  const outputs = result.metafile?.outputs ?? {};
  const firstLoad = staticClosure(outputs, outputOf(result, entry));
  retryLazyChunks(outputs, firstLoad);
  // The page's entry is left with nothing of its own, and is not worth a request.
  const isEmpty = (/** @type {string} */ file) =>
    !outputs[file].exports.length && !Object.keys(outputs[file].inputs).length;
  return firstLoad.filter((file) => !isEmpty(file)).map(addressOf);
}

/** @param {Site} site @param {string} shell */
async function writePage(site, shell) {
  const [modules, start, style] = await Promise.all([
    writeModules(site, 'app', site.script),
    bundle({ ...intoAssets(site), ...CLASSIC, entryPoints: { start: site.start } }),
    bundle({ ...intoAssets(site), entryPoints: { style: STYLE } }),
  ]);
  const tags = {
    [START]: `<script src="${addressOf(outputOf(start, site.start))}"></script>`,
    [STYLE]: `<link rel="stylesheet" href="${addressOf(outputOf(style, STYLE))}">`,
    // Each has a tag, or it would be asked for only when the one before it had arrived.
    [SCRIPT]: modules
      .map((file) => `<script type="module" src="${file}" fetchpriority="high" data-app></script>`)
      .join('\n'),
  };
  let page = shell;
  for (const [file, tag] of Object.entries(tags)) page = replaceTag(page, file, tag);
  write(site, 'index.html', page);
}

async function writeEmbed() {
  const modules = await writeModules(WHOLE, 'player', PLAYER);
  const imports = modules.slice(0, -1).map((file) => `import './${file}';\n`);
  write(WHOLE, 'dotclock-player.js', `${imports.join('')}export * from './${modules.at(-1)}';\n`);
  await bundle({
    ...CLASSIC,
    entryPoints: { 'dotclock-start': EMBED_START },
    outdir: SITE,
    assetNames: 'assets/[name]-[hash]',
    define: { ...CLASSIC.define, PLAYER_SCRIPTS: JSON.stringify(modules) },
  });
}

/** @param {Site} site @param {string} shell */
async function singleFile(site, shell) {
  const script = await bundleToText(site.script, {
    format: 'esm',
    define: versionDefine(),
    external: [DEBUGGER],
  });
  const start = await bundleToText(SINGLE_FILE_START, CLASSIC);
  const style = await bundleToText(STYLE);
  const icon = fs.readFileSync(path.join(ROOT, 'public/icon.svg'), 'base64');
  const head = `<link rel="icon" href="data:image/svg+xml;base64,${icon}">\n<style>${style}</style>`;
  const bare = replaceTag(replaceTag(shell, START, ''), SCRIPT, '').replace(
    /<link rel="(?!stylesheet)[^>]*>\n?/g,
    '',
  );
  // esbuild escapes "</script", but an opening comment would also keep the element from closing.
  const inline = `<script>${start}</script><script type="module">${script.replaceAll('<!--', '\\x3C!--')}</script>`;
  return replaceTag(bare, STYLE, head).replace('</body>', (end) => inline + end);
}

/** @param {Site} site @param {string[]} publicFiles @param {() => Promise<void>} [writeMore] */
async function writeSite(site, publicFiles, writeMore) {
  const { folder } = site;
  fs.mkdirSync(folder, { recursive: true });
  for (const name of fs.readdirSync(folder)) {
    if (name !== SDL_FOLDER) fs.rmSync(path.join(folder, name), { recursive: true });
  }
  for (const name of publicFiles) {
    fs.cpSync(path.join(ROOT, 'public', name), path.join(folder, name), { recursive: true });
  }
  const shell = minifyMarkup(fs.readFileSync(path.join(ROOT, 'shell.html'), 'utf8'));
  const { result, inputs } = await inputsOf(() =>
    Promise.all([
      singleFile(site, shell),
      bundleToText(WORKER),
      writePage(site, shell),
      writeMore?.(),
    ]),
  );
  const [page, worker] = result;
  const licences = await licencesOf(inputs);
  write(site, 'licences.txt', licences);
  const end = page.lastIndexOf('</body>');
  const carried = `<pre id="licences" hidden>${escapeHtml(licences)}</pre>`;
  write(site, 'single-file.html', page.slice(0, end) + carried + page.slice(end));
  write(site, 'service-worker.js', withOfflineList(worker, siteFiles(folder)));
}

export async function buildSite() {
  await writeSite(WHOLE, fs.readdirSync(path.join(ROOT, 'public')), writeEmbed);
  await writeSite(ONLY_GAME, ['manifest.webmanifest']);
}
