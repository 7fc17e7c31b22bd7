// Makes every file that the site loads on demand go through js/start/retry-import.js. That includes
// the chunks which such a file imports: a static import that has failed once can never be retried.
import fs from 'node:fs';
import path from 'node:path';
import { Failure, ROOT } from './programs.js';

/** @typedef {import('esbuild').Metafile['outputs']} Outputs */

export const RETRY_IMPORT = 'js/start/retry-import.js';

/** The imports with which esbuild begins a minified chunk. */
const STATIC_IMPORT = /import(?:\{([^}]*)\}from)?"\.\/([^"]+)";/gy;
const DYNAMIC_IMPORT = /\bimport\("\.\/([^"]+)"\)/g;

/** @param {string} name */
const load = (name) => `dotclockImport("./${name}",import.meta.url)`;

/** The first load defines dotclockImport last, after code that may already call it.
 * @param {string} name */
const loadOnceDefined = (name) => `Promise.resolve().then(()=>${load(name)})`;

/** `file` and all that it imports statically, each after what it needs.
 * @param {Outputs} outputs @param {string} file @returns {string[]} */
export function staticClosure(outputs, file) {
  const imported = outputs[file].imports.filter(({ kind }) => kind === 'import-statement');
  return [...new Set([...imported.flatMap((next) => staticClosure(outputs, next.path)), file])];
}

/** What is read from an awaited module is a copy, and would not follow a later assignment.
 * @param {Outputs[string]} chunk */
function requireConstantExports({ inputs }) {
  for (const input of Object.keys(inputs).filter((name) => name.startsWith('js/'))) {
    if (/^export let /m.test(fs.readFileSync(path.join(ROOT, input), 'utf8'))) {
      throw new Failure(`${input} is shared by lazy modules, so it may not "export let".`);
    }
  }
}

/** @param {Outputs} outputs @param {string[]} firstLoad the files that are there from the start */
export function retryLazyChunks(outputs, firstLoad) {
  for (const file of Object.keys(outputs).filter((name) => name.endsWith('.js'))) {
    /** @type {{ pattern: string, name: string }[]} */
    const awaited = [];
    const source = fs.readFileSync(path.join(ROOT, file), 'utf8');
    const rest = source
      .replace(STATIC_IMPORT, (statement, names = '', name) => {
        const chunk = path.posix.join(path.posix.dirname(file), name);
        if (firstLoad.includes(chunk)) return statement;
        requireConstantExports(outputs[chunk]);
        awaited.push({ pattern: `{${names.replaceAll(' as ', ':')}}`, name });
        return '';
      })
      .replace(DYNAMIC_IMPORT, (_, name) =>
        firstLoad.includes(file) ? loadOnceDefined(name) : load(name),
      );
    const patterns = awaited.map(({ pattern }) => pattern);
    const loads = awaited.map(({ name }) => load(name));
    const head = awaited.length ? `const[${patterns}]=await Promise.all([${loads}]);` : '';
    fs.writeFileSync(path.join(ROOT, file), head + rest);
  }
}
