// dist/site/: the page, the script for embeds, the single-file page and the service worker.
import fs from 'node:fs';
import path from 'node:path';
import { withOfflineList } from '../../js/cli/offline-list.js';
import { SITE, siteFiles } from '../../js/cli/site.js';
import { bundle, bundleToText, minifyMarkup } from './bundle.js';
import { Failure, ROOT } from './programs.js';

const SCRIPT = 'js/app/main.js';
const STYLE = 'js/app/styles/index.css';
const PLAYER = 'js/player/index.js';
const WORKER = 'js/app/offline/service-worker.js';

/** The SDL2 page has its own build. */
const SDL_FOLDER = 'sdl';

/** @param {string} name @param {string} text */
const write = (name, text) => fs.writeFileSync(path.join(SITE, name), text);

/** @param {string} page @param {string} file @param {string} replacement for the tag naming it */
function replaceTag(page, file, replacement) {
  const tag = new RegExp(`<(link|script)\\b[^>]*"${file}"[^>]*>(</script>)?`);
  if (!tag.test(page)) throw new Failure(`shell.html does not refer to ${file}.`);
  return page.replace(tag, () => replacement);
}

/**
 * esbuild makes a chunk for each set of lazy modules that share code, which cuts the first load into
 * dozens of files. When every module seems to need all that loaded before it, that stays in one piece.
 * @param {string} file
 */
function importOwnEntry(file) {
  if (/^js\/(engine|common)\//.test(file)) return '';
  return `\nimport ${JSON.stringify(path.join(ROOT, file.startsWith('js/app/') ? SCRIPT : PLAYER))};`;
}

/** @param {string} shell */
async function writePage(shell) {
  const { metafile } = await bundle(
    {
      entryPoints: { app: SCRIPT, player: PLAYER, style: STYLE },
      entryNames: '[name]-[hash]',
      outdir: path.join(SITE, 'assets'),
      splitting: true,
    },
    { footer: importOwnEntry },
  );
  const outputs = metafile?.outputs ?? {};
  const address = (/** @type {string} */ file) => `assets/${path.basename(file)}`;
  /** @param {string} entry */
  const outputOf = (entry) =>
    Object.keys(outputs).filter((f) => outputs[f].entryPoint === entry)[0];

  const needed = new Set([outputOf(SCRIPT)]);
  for (const file of needed) {
    for (const { kind, path: chunk } of outputs[file].imports) {
      if (kind === 'import-statement') needed.add(chunk);
    }
  }
  const [script, ...chunks] = [...needed].map(address);
  const tags = [
    `<script type="module" src="${script}"></script>`,
    ...chunks.map((chunk) => `<link rel="modulepreload" href="${chunk}">`),
  ];
  const style = `<link rel="stylesheet" href="${address(outputOf(STYLE))}">`;
  write('index.html', replaceTag(replaceTag(shell, SCRIPT, tags.join('\n')), STYLE, style));
  write('dotclock-player.js', `export * from './${address(outputOf(PLAYER))}';\n`);
}

/** @param {string} shell */
async function writeSingleFile(shell) {
  const script = await bundleToText(SCRIPT, { format: 'esm' });
  const style = await bundleToText(STYLE);
  const icon = fs.readFileSync(path.join(ROOT, 'public/icon.svg'), 'base64');
  const head = `<link rel="icon" href="data:image/svg+xml;base64,${icon}">\n<style>${style}</style>`;
  const bare = replaceTag(shell, SCRIPT, '').replace(/<link rel="(?!stylesheet)[^>]*>\n?/g, '');
  // esbuild escapes "</script", but an opening comment would also keep the element from closing.
  const inline = `<script type="module">${script.replaceAll('<!--', '\\x3C!--')}</script>`;
  const page = replaceTag(bare, STYLE, head).replace('</body>', (end) => inline + end);
  write('single-file.html', page);
}

export async function buildSite() {
  fs.mkdirSync(SITE, { recursive: true });
  for (const name of fs.readdirSync(SITE)) {
    if (name !== SDL_FOLDER) fs.rmSync(path.join(SITE, name), { recursive: true });
  }
  fs.cpSync(path.join(ROOT, 'public'), SITE, { recursive: true });
  const shell = minifyMarkup(fs.readFileSync(path.join(ROOT, 'shell.html'), 'utf8'));
  await Promise.all([writePage(shell), writeSingleFile(shell)]);
  write('service-worker.js', withOfflineList(await bundleToText(WORKER), siteFiles()));
}
