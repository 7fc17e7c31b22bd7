// Fetches the symbols and the source of a game: from `dotclock serve`, from the addresses that its
// link names, and from beside its ROM.
import { withoutExtension } from '../../common/files.js';
import { isAssemblyFile, isSymbolFile, SYMBOL_EXTENSIONS } from '../../debug/index.js';
import { resolveAddress } from '../../player/rom/address.js';
import { downloadFile } from '../../player/rom/download.js';
import { isArchive, MAX_ARCHIVE_BYTES } from '../../player/rom/limits.js';
import { unpack } from '../../player/rom/unpack.js';
import { exported } from '../game/current.js';

/** @typedef {{ name: string, bytes: Uint8Array, archive?: string }} ProjectFile */

const MOST_GUESSED_SOURCES = 64;
const MOST_ADDRESSES = 32;
/** A .cdb names its C files without their folders. These are tried, from the ROM's own. */
const SOURCE_FOLDERS = ['', 'src/', '../src/'];

/** @param {ProjectFile} file */
export const isProjectFile = ({ name }) =>
  isSymbolFile(name) || isAssemblyFile(name) || /\.[ch]$/i.test(name);

/** A file, or what an archive holds. @param {string | URL} address @returns {Promise<ProjectFile[]>} */
async function fetchFiles(address) {
  const file = await downloadFile(address, { maxBytes: MAX_ARCHIVE_BYTES });
  return isArchive(file.bytes)
    ? (await unpack(file.bytes, file.name)).filter(isProjectFile)
    : [file];
}

/** The first of these that exists. @param {string[]} paths @param {string} base */
async function guess(paths, base) {
  for (const path of paths) {
    const files = await fetchFiles(new URL(path, base)).catch(() => []);
    // Some hosts answer every address with their front page.
    if (files.length && !/^\s*</.test(new TextDecoder().decode(files[0].bytes.subarray(0, 64))))
      return files;
  }
  return [];
}

/** @param {string} name @param {string} base */
const guessSource = (name, base) =>
  guess(
    SOURCE_FOLDERS.map((folder) => folder + encodeURIComponent(name)),
    base,
  );

/** @param {string} rom its address */
async function besideRom(rom) {
  const name = new URL(rom).pathname.replace(/.*\//, '');
  if (/\.zip$/i.test(name)) return fetchFiles(rom).catch(() => []);
  const stem = `./${withoutExtension(name)}`;
  const files = (
    await Promise.all(SYMBOL_EXTENSIONS.map((end) => guess([stem + end], rom)))
  ).flat();
  const isFromRgbds = files.length > 0 && !files.some((file) => /\.(noi|cdb)$/.test(file.name));
  if (!isFromRgbds) return files;
  return [...files, ...(await guess([`${stem}.asm`, 'main.asm', 'src/main.asm'], rom))];
}

/** The C files that the symbols' lines name, and that are not here yet.
 * @param {ProjectFile[]} files @param {string} base */
async function missingSources(files, base) {
  const lines = files
    .filter(({ name }) => isSymbolFile(name))
    .flatMap(({ bytes }) => [...new TextDecoder().decode(bytes).matchAll(/\bC\$([^$\s]+)\$/g)]);
  const names = new Set(lines.map(([, name]) => name));
  for (const { name } of files) names.delete(name);
  const wanted = [...names].slice(0, MOST_GUESSED_SOURCES);
  return (await Promise.all(wanted.map((name) => guessSource(name, base)))).flat();
}

/** @returns {Promise<ProjectFile[]>} */
async function fromServe() {
  const response = await fetch('project.zip');
  if (!response.ok) return [];
  return unpack(await response.blob()).catch(() => []);
}

/**
 * @param {import('../game/current.js').Game} game
 * @param {string[]} [named] addresses, in place of those in the page's own
 * @returns {Promise<{ files: ProjectFile[], addresses: string[], problems: string[] }>}
 */
export async function findFiles(game, named) {
  const query = new URLSearchParams(location.search);
  const asked = named ?? [...query.getAll('symbols'), ...query.getAll('source')];
  /** @type {string[]} */
  const problems = [];
  /** @type {string[]} */
  const addresses = [];
  /** @type {ProjectFile[]} */
  const files = [];
  for (const address of asked.filter(Boolean).slice(0, MOST_ADDRESSES)) {
    try {
      files.push(...(await fetchFiles(address)));
      addresses.push(resolveAddress(address).href);
    } catch (/** @type {any} */ error) {
      problems.push(`${address.slice(0, 80)}: ${error.message}`);
    }
  }
  const rom = game.patchUrl ?? game.url;
  const isServed = exported.rom && document.querySelector('script[src^="live-reload/"]');
  if (isServed && rom?.endsWith(exported.rom ?? '')) {
    return { files: [...(await fromServe()), ...files], addresses, problems };
  }
  if (rom && !files.some(({ name }) => isSymbolFile(name))) files.push(...(await besideRom(rom)));
  const base = addresses[0] ?? rom;
  if (base) files.push(...(await missingSources(files, base)));
  return { files, addresses, problems };
}
