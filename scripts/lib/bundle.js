// esbuild, taught the two ways in which js/ refers to other files:
//   import text from './x.css'             is the minified text (also .html and .svg)
//   new URL('./file', import.meta.url)     is a hashed copy or a data: URL; a script is bundled
import fs from 'node:fs/promises';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { Failure, ROOT } from './programs.js';

const ASSET_URL = /new URL\(\s*'(\.[^']*\.\w+)',\s*import\.meta\.url,?\s*\)/g;

/** The oldest browsers that run the scalar build, and so the syntax that bundles may use. */
const TARGET = ['es2022', 'chrome96', 'firefox100', 'safari15.4'];

/** Drops comments and indentation; a line break stays, as the space that it may stand for.
 * @param {string} markup */
export const minifyMarkup = (markup) =>
  markup.replace(/<!--[\s\S]*?-->/g, '').replace(/\s*\n\s*/g, '\n');

/** One script or style sheet with all that it imports, as text.
 * @param {string} entry
 * @param {esbuild.BuildOptions} [options] */
export async function bundleToText(entry, options) {
  const { outputFiles = [] } = await bundle(
    { entryPoints: [entry], format: 'iife', write: false, ...options },
    { inline: true },
  );
  return outputFiles[0].text;
}

/** @type {esbuild.Plugin} */
const textImports = {
  name: 'text-imports',
  setup(build) {
    build.onResolve({ filter: /^\..*\.(css|html|svg)$/ }, ({ kind, resolveDir, path: name }) =>
      kind === 'import-statement' || kind === 'dynamic-import'
        ? { namespace: 'text', path: path.relative(ROOT, path.join(resolveDir, name)) }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'text' }, async ({ path: name }) => {
      const file = path.join(ROOT, name);
      const contents = name.endsWith('.css')
        ? await bundleToText(file)
        : minifyMarkup(await fs.readFile(file, 'utf8'));
      return { contents, loader: 'text' };
    });
  },
};

/**
 * @typedef {object} SourceOptions
 * @property {boolean} [inline] makes data: URLs instead of files
 * @property {boolean} [lazyCores] with `inline`, gives each core a chunk that is loaded on demand
 * @property {string} [footer] code to add to each file of js/
 */

/** @param {SourceOptions} options @returns {esbuild.Plugin} */
const assetUrls = ({ inline, lazyCores, footer = '' }) => ({
  name: 'asset-urls',
  setup(build) {
    build.onLoad({ filter: /\.js$/, namespace: 'file' }, async ({ path: file }) => {
      if (!file.startsWith(path.join(ROOT, 'js'))) return;
      let imports = '';
      const source = (await fs.readFile(file, 'utf8')).replace(ASSET_URL, (_, name, at) => {
        if (lazyCores && name.endsWith('.wasm')) {
          return `new URL((await import('asset:${name}')).default)`;
        }
        imports += `\nimport asset${at} from 'asset:${name}';`;
        return inline ? `new URL(asset${at})` : `new URL(asset${at}, import.meta.url)`;
      });
      return { contents: source + imports + footer };
    });
    build.onResolve({ filter: /^asset:/ }, ({ resolveDir, path: name }) => ({
      namespace: 'asset',
      path: path.relative(ROOT, path.join(resolveDir, name.slice('asset:'.length))),
    }));
    build.onLoad({ filter: /./, namespace: 'asset' }, async ({ path: name }) => {
      const file = path.join(ROOT, name);
      const contents = await (name.endsWith('.js') ? bundleToText(file) : fs.readFile(file));
      return { contents, loader: inline ? 'dataurl' : 'file' };
    });
  },
});

/** Where bundle() notes its inputs. @type {Set<string> | undefined} */
let noted;

/**
 * Runs `work`, and lists the files whose code went into its bundles, nested ones included.
 * One call at a time.
 * @template T @param {() => Promise<T>} work
 */
export async function inputsOf(work) {
  const inputs = new Set();
  noted = inputs;
  const result = await work();
  noted = undefined;
  return { result, inputs };
}

/**
 * @param {esbuild.BuildOptions} options
 * @param {SourceOptions} [sources]
 */
export async function bundle(options, sources = {}) {
  const loader = sources.inline ? 'dataurl' : 'file';
  try {
    const result = await esbuild.build({
      absWorkingDir: ROOT,
      bundle: true,
      format: 'esm',
      minify: true,
      charset: 'utf8',
      target: TARGET,
      metafile: true,
      logLevel: 'warning',
      loader: { '.svg': 'dataurl', '.png': loader, '.woff2': loader },
      plugins: [textImports, assetUrls(sources)],
      ...options,
      define: { 'import.meta.dirname': 'false', ...options.define },
    });
    for (const { inputs } of Object.values(result.metafile?.outputs ?? {})) {
      for (const [name, { bytesInOutput }] of Object.entries(inputs)) {
        if (bytesInOutput) noted?.add(name);
      }
    }
    return result;
  } catch {
    throw new Failure('The JavaScript could not be bundled: see above.');
  }
}
