// Builds the demo cartridge with SDCC: node demo/build.mjs [--debug] [output]
// The output is public/demo.gb unless given. --debug writes the same bytes, and their symbols beside.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { compileAssets } from './assets.mjs';

const sources = fileURLToPath(new URL('src', import.meta.url));
const { values, positionals } = parseArgs({
  options: { debug: { type: 'boolean' } },
  allowPositionals: true,
});
const debug = values.debug ? ['--debug'] : [];
const output = resolve(positionals[0] ?? join(sources, '../../public/demo.gb'));
const work = mkdtempSync(join(tmpdir(), 'dotclock-demo-'));

/** @param {string} tool @param {string[]} args */
function run(tool, ...args) {
  try {
    execFileSync(tool, args, { cwd: work, stdio: ['ignore', 'inherit', 'inherit'] });
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'ENOENT') throw error;
    throw new Error(`${tool} is missing: install SDCC 4.2 or later (Debian: apt install sdcc)`);
  }
}

function build() {
  const { header, source } = compileAssets();
  // The header stays with the sources, where editors and clang-tidy find it.
  writeFileSync(join(sources, 'assets.h'), header);
  writeFileSync(join(work, 'assets.c'), source);

  run('sdasgb', '-o', 'start.rel', join(sources, 'start.s'));
  const units = readdirSync(sources).filter((name) => name.endsWith('.c'));
  units.sort();
  for (const file of [...units.map((name) => join(sources, name)), 'assets.c']) {
    run('sdcc', '-msm83', '--std-c11', '--Werror', ...debug, `-I${sources}`, '-c', file);
  }
  const objects = ['start.c', ...units, 'assets.c'].map((name) => name.replace(/c$/, 'rel'));
  const layout = ['--no-std-crt0', '--code-loc', '0x150', '--data-loc', '0xC100'];
  run('sdcc', '-msm83', ...layout, ...debug, '-o', 'demo.ihx', ...objects);

  mkdirSync(dirname(output), { recursive: true });
  // For both Color and monochrome; MBC5 with one bank of battery RAM.
  const cartridge = ['-yc', '-yj', '-yt', '0x1B', '-ya', '1', '-yn', 'DAWN DASH'];
  run('makebin', '-Z', ...cartridge, 'demo.ihx', output);
  for (const extension of values.debug ? ['.cdb', '.noi', '.map'] : []) {
    copyFileSync(join(work, `demo${extension}`), output.replace(/(\.gbc?)?$/, extension));
  }
}

try {
  build();
} catch (error) {
  console.error(`The demo was not built. ${/** @type {Error} */ (error).message}`);
  process.exitCode = 1;
} finally {
  rmSync(work, { recursive: true });
}
