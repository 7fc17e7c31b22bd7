// A linker and a header fixer that finish apart.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import { test } from 'node:test';
import { watchRom } from '../../../js/cli/watch.js';
import { cartridge } from '../support/cartridge.js';
import { workspace } from '../support/cli.js';

const fixed = (number) => cartridge(`ld a,${number}`);
/** As rgblink leaves it: no logo, title or checksums. */
const linked = (number) => fixed(number).fill(0, 0x104, 0x150);

async function watch(t, first, fixerMs) {
  const { at, write } = workspace(t, { 'game.gb': first });
  const events = new EventEmitter();
  t.mock.method(console, 'log', (_, line) => events.emit(line.split(' ')[0]));
  // The watcher keeps no process alive.
  const alive = setInterval(() => {}, 1000);
  t.after(() => clearInterval(alive) ?? fs.unwatchFile(at('game.gb')));
  const served = [];
  const onChange = () => served.push(watched.problem || watched.rom.bytes);
  const watched = await watchRom(at('game.gb'), onChange, { fixerMs });
  const build = (bytes, word) => write('game.gb', bytes) ?? once(events, word);
  return { build, served };
}

test('a build that is linked but not yet fixed is never served', async (t) => {
  const { build, served } = await watch(t, fixed(1), 1e6);
  await build(linked(2), 'Waiting');
  await build(fixed(2), 'Reloaded');
  assert.deepEqual(served, [fixed(2)]);
});

test('if no fixer comes, the build is served all the same', async (t) => {
  const { build, served } = await watch(t, fixed(1), 1);
  await build(linked(2), 'Reloaded');
  assert.deepEqual(served, [linked(2)]);
});

test('a project that never fixes its header does not wait', async (t) => {
  const { build, served } = await watch(t, linked(1), 1e6);
  await build(linked(2), 'Reloaded');
  assert.deepEqual(served, [linked(2)]);
});
