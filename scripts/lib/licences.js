// The licences of all that went into a bundle, read from where the code came from.
import fs from 'node:fs';
import path from 'node:path';
import { COMPILER_ENV } from './cmake.js';
import { Failure, ROOT, run } from './programs.js';

const DEBIAN_COPYRIGHT = '/usr/share/doc/emscripten/copyright';

/** @param {string[]} parts */
const read = (...parts) => fs.readFileSync(path.resolve(ROOT, ...parts), 'utf8').trim();

/** @param {string} folder of an npm package */
function packageLicence(folder) {
  const { name, version } = JSON.parse(read(folder, 'package.json'));
  const files = fs
    .readdirSync(path.resolve(ROOT, folder))
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (!files.length) throw new Failure(`${name} is bundled, and has no licence file.`);
  return [`${name} ${version}`, files.map((file) => read(folder, file)).join('\n\n')];
}

/** Debian moves the licence into its own file, as two paragraphs among hundreds. @param {string} root */
function emscriptenLicence(root) {
  if (fs.existsSync(path.join(root, 'LICENSE'))) return read(root, 'LICENSE');
  const copyright = fs.existsSync(DEBIAN_COPYRIGHT) ? read(DEBIAN_COPYRIGHT) : '';
  const holder = copyright.match(/^Files:\s+\*\nCopyright:\s+(.*)/m)?.[1];
  const terms = copyright.match(/\n\nLicense: Expat\n((?: .*\n)+)/)?.[1];
  if (!holder || !terms) throw new Failure(`The licence of Emscripten is not in ${root}.`);
  return `Copyright ${holder}\n\n${terms.replace(/^ \.?/gm, '').trim()}`;
}

/** What the compiler links into every module. */
async function runtimeLicences() {
  const output = await run(['em-config', 'EMSCRIPTEN_ROOT'], { env: COMPILER_ENV });
  const root = String(output.trim().split('\n').at(-1));
  return [
    ['Emscripten', emscriptenLicence(root)],
    ['musl', read(root, 'system/lib/libc/musl/COPYRIGHT')],
  ];
}

/** @param {Iterable<string>} inputs as esbuild names them */
export async function licencesOf(inputs) {
  const files = [...inputs];
  const packages = files.flatMap(
    (file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  const licences = [
    ['Dotclock', read('LICENSE')],
    ...[...new Set(packages)].sort().map(packageLicence),
    ...(files.some((file) => file.includes('dist/wasm/')) ? await runtimeLicences() : []),
  ];
  const sections = licences.map(([name, text]) => `== ${name} ==\n\n${text}\n`);
  return ['These licences cover the player, and not the game in it.\n', ...sections].join('\n');
}
