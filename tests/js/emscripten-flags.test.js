// Only one Emscripten is installed, so for the others this reads the link lines that CMake writes.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { run } from '../../scripts/lib/programs.js';
import { workspace } from './support/cli.js';

/** The settings that only some versions take, from Emscripten's ChangeLog. */
const BY_VERSION = {
  '3.1.6': ['WASM_BIGINT', 'USE_ES6_IMPORT_META'],
  '4.0.4': [],
  '6.0.8': ['SINGLE_FILE_BINARY_ENCODE'],
};

test('each version of Emscripten is given only the settings that it has', async (t) => {
  const folder = workspace(t).at('build');
  const varying = Object.values(BY_VERSION).flat();
  for (const [version, wanted] of Object.entries(BY_VERSION)) {
    const pretend = ['-DEMSCRIPTEN=1', `-DEMSCRIPTEN_VERSION=${version}`];
    await run(['cmake', '-G', 'Ninja', '-B', folder, ...pretend]);
    const rules = fs.readFileSync(`${folder}/build.ninja`, 'utf8');
    assert.deepEqual(
      varying.filter((name) => rules.includes(`-s${name}`)),
      wanted,
      version,
    );
  }
});
