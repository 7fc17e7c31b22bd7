// Finds the public test ROMs, which are not part of the repository: see docs/contributing.md.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const ARCHIVE = path.join(import.meta.dirname, '../../../../shared/roms.tar.xz');

function unpack() {
  const version = createHash('sha1').update(fs.readFileSync(ARCHIVE)).digest('hex').slice(0, 10);
  const folder = path.join(os.tmpdir(), `dotclock-roms-${version}`);
  if (fs.existsSync(folder)) return folder;
  const partial = fs.mkdtempSync(`${folder}.`);
  execFileSync('tar', ['-xJf', ARCHIVE, '-C', partial]);
  try {
    fs.renameSync(partial, folder);
  } catch (error) {
    fs.rmSync(partial, { recursive: true });
    if (!fs.existsSync(folder)) throw error; // otherwise a parallel test got there first
  }
  return folder;
}

function find() {
  const named = process.env.DOTCLOCK_TEST_ROMS;
  if (!named) return fs.existsSync(ARCHIVE) ? unpack() : null;
  if (!fs.existsSync(named)) throw new Error(`DOTCLOCK_TEST_ROMS names no folder: ${named}`);
  return path.resolve(named);
}

/** The folder of test ROMs, or null. */
export const romFolder = find();

/** The path of a file in that folder. */
export const romPath = (name) => path.join(romFolder, name);

/** For node:test: `test('...', needsRoms('homebrew/tuff.gb'), ...)` skips when one is missing. */
export function needsRoms(...names) {
  if (!romFolder) return { skip: 'no test ROMs: see docs/contributing.md' };
  const missing = names.find((name) => !fs.existsSync(romPath(name)));
  return { skip: missing ? `${missing} is not among the test ROMs` : false };
}
