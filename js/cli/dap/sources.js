// Finds a project's source files, for which the files of symbols give no paths.
import fs from 'node:fs';
import path from 'node:path';
import { isAssemblyFile } from '../../debug/index.js';

/** A project may turn out to be a whole home folder. */
const MOST_FOLDERS = 1000;

/** @param {string} folder */
function entriesOf(folder) {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The files of C and assembly, with those nearest to the top last. @param {string[]} roots */
export function findSources(roots) {
  const folders = [...roots];
  const files = [];
  for (let i = 0; i < folders.length && i < MOST_FOLDERS; i++) {
    for (const entry of entriesOf(folders[i])) {
      const { name } = entry;
      if (name.startsWith('.') || name === 'node_modules') continue;
      if (entry.isDirectory()) folders.push(path.join(folders[i], name));
      else if (/\.[ch]$/.test(name) || isAssemblyFile(name))
        files.push(path.join(folders[i], name));
    }
  }
  return new Set(files.reverse());
}

/** The working folder if the ROM is in it, and else the ROM's own. @param {string} rom @param {string} cwd */
export function projectFolder(rom, cwd) {
  const isInside = !path.relative(cwd, rom).startsWith('..') && cwd !== path.parse(cwd).root;
  return isInside ? cwd : path.dirname(rom);
}
