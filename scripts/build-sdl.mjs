// npm run build:sdl [-- page|desktop --quick]: builds the SDL2 front end. See docs/cli.md.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { compile } from './lib/cmake.js';
import { Failure, findProgram, main, ROOT, run } from './lib/programs.js';

const SOURCE = path.join(ROOT, 'build/sdl-source');
const PAGE = path.join(ROOT, 'dist/site/sdl');
const BY_HAND = `Unpack the source of SDL 2.26 or a later SDL2 (libsdl.org) as ${SOURCE}.`;

/** The line of a source list for this system's own release, on the mirror that it uses. */
async function sourceListLine() {
  const release = /^VERSION_CODENAME=(.+)/m.exec(fs.readFileSync('/etc/os-release', 'utf8'))?.[1];
  const format = 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)';
  const lines = await run(['apt-get', 'indextargets', '--no-release-info', '--format', format]);
  const line = lines.split('\n').find((text) => text.endsWith(` ${release} main`));
  if (!line) throw new Failure(`apt has no main archive for this system. ${BY_HAND}`);
  return line;
}

/** apt is given lists of its own, so this needs no root and changes nothing in the system. */
async function fetchSource() {
  if (!findProgram('apt-get')) throw new Failure(`There is no apt to fetch SDL with. ${BY_HAND}`);
  console.error('Fetching the source of SDL2 with apt-get source');
  const cwd = path.join(ROOT, 'build/sdl-download');
  fs.rmSync(cwd, { recursive: true, force: true });
  for (const folder of ['lists/partial', 'cache', 'none', 'source']) {
    fs.mkdirSync(path.join(cwd, folder), { recursive: true });
  }
  fs.writeFileSync(path.join(cwd, 'sources.list'), `${await sourceListLine()}\n`);
  const apt = [
    'apt-get',
    `-oDir::Etc::SourceList=${cwd}/sources.list`,
    `-oDir::Etc::SourceParts=${cwd}/none`,
    `-oDir::State::Lists=${cwd}/lists`,
    `-oDir::Cache=${cwd}/cache`,
    '-oAcquire::Retries=3',
  ];
  await run([...apt, 'update']);
  await run([...apt, 'source', '--download-only', 'libsdl2'], { cwd });
  const archive = fs.readdirSync(cwd).find((name) => /\.orig\.tar\.\w+$/.test(name));
  if (!archive) throw new Failure(`apt brought no source archive. ${BY_HAND}`);
  await run(['tar', 'xf', archive, '-C', 'source', '--strip-components=1'], { cwd });
  fs.renameSync(path.join(cwd, 'source'), SOURCE);
  fs.rmSync(cwd, { recursive: true });
}

/** @type {Record<string, (quick?: boolean) => Promise<string>>} */
const PARTS = {
  async page(quick) {
    if (!fs.existsSync(SOURCE)) await fetchSource();
    const folder = await compile(quick ? 'wasm-quick' : 'wasm', ['dotclock-sdl']);
    fs.rmSync(PAGE, { recursive: true, force: true });
    fs.cpSync(path.join(ROOT, 'web/sdl-page'), PAGE, { recursive: true });
    for (const file of ['dotclock-sdl.js', 'dotclock-sdl.wasm']) {
      fs.cpSync(path.join(folder, file), path.join(PAGE, file));
    }
    fs.cpSync(path.join(ROOT, 'public/demo.gb'), path.join(PAGE, 'demo.gb'));
    return PAGE;
  },
  async desktop() {
    return path.join(await compile('native', ['dotclock-sdl']), 'dotclock-sdl');
  },
};

await main(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { quick: { type: 'boolean' } },
  });
  for (const name of positionals.length ? positionals : Object.keys(PARTS)) {
    if (!Object.hasOwn(PARTS, name)) throw new Failure(`"${name}" is neither page nor desktop.`);
    console.error(`Built ${path.relative(ROOT, await PARTS[name](values.quick))}`);
  }
});
