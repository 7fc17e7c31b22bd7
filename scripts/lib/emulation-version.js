// What two ends of an online game compare. The id is a hash of all that decides a game's course, so
// it changes by itself whenever that does. The date only tells which of two ends is the older.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './programs.js';

const CORES = ['dotclock', 'dotclock-scalar', 'rare-mappers'].map(
  (name) => `dist/wasm/${name}.wasm`,
);
const NETPLAY = 'js/netplay';

export function emulationVersion(root = ROOT) {
  const scripts = fs.readdirSync(path.join(root, NETPLAY)).map((name) => `${NETPLAY}/${name}`);
  const hash = createHash('sha256');
  for (const file of [...CORES, ...scripts.sort()]) {
    hash.update(fs.readFileSync(path.join(root, file)));
  }
  // A commit's date, where there is one, lets two builds of it give the same site.
  const log = spawnSync('git', ['log', '-1', '--format=%ct', '--', 'core', 'web', NETPLAY], {
    cwd: root,
    encoding: 'utf8',
  });
  const date = Number(log.stdout) || Math.floor(Date.now() / 1000);
  return { id: hash.digest('hex').slice(0, 16), date };
}
