// Symbols, --until, --check and messages in `run` and `trace`, and `profile`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, message } from '../debug/support.js';
import { workspace } from '../support/cli.js';

const { rom, sym } = build(
  `main:
    write $c000, 7
    ${message('lives: %A%\x1b')}
  main.loop:
    call work
    jr main.loop
  work:
    ld a,[$c001]
  work.store:
    ld [$c000],a
    ret
  never:
    ret`,
  {},
  '00:c000 wLives\n00:c001 wUnset\n',
);
const FILES = { 'game.gb': rom, 'game.sym': sym };

test('run stops before a symbol, and reads bytes by name', async (t) => {
  const { dotclock } = workspace(t, FILES);
  const { code, out, err } = await dotclock(
    ...'run game.gb --until work.store --peek wLives'.split(' '),
  );
  const { reached, symbol, memory, messages, problems } = JSON.parse(out);
  assert.deepEqual([code, reached, symbol, memory], [0, true, 'work.store', { wLives: 7 }]);
  assert.deepEqual([messages, problems, err], [['lives: 07\x1b'], undefined, 'lives: 07\\u001b\n']);
});

test('a symbol that never comes fails, and one that does not exist is wrong usage', async (t) => {
  const { dotclock } = workspace(t, { 'game.gb': rom, 'other/names.sym': `${sym}oops\n` });
  const run = (args) => dotclock('run', 'game.gb', '--frames', '2', ...args.split(' '));
  const [never, unknown, notSymbols] = await Promise.all(
    ['--symbols other/names.sym --until never', '--until work', '--symbols game.gb'].map(run),
  );
  assert.deepEqual([never.code, unknown.code, notSymbols.code], [1, 2, 3]);
  assert.match(never.err, /names.sym: skipped line 8.*never did not come within 2 frames/s);
  assert.match(unknown.err, /no symbol "work".*--symbols/);
});

test('--check lists each problem with its place, and fails unless it is allowed', async (t) => {
  const { dotclock } = workspace(t, FILES);
  const check = (...args) => dotclock('run', 'game.gb', '--frames', '1', '--check', ...args);
  const [found, allowed] = await Promise.all([check(), check('--allow', 'uninitialized-read')]);
  const [{ kind, symbol, addressSymbol }, ...others] = JSON.parse(found.out).problems;
  assert.deepEqual(
    [found.code, kind, symbol, addressSymbol, others],
    [1, 'uninitialized-read', 'work', 'wUnset', []],
  );
  assert.match(found.err, /uninitialized-read at work, on wUnset, \d+ times/);
  assert.deepEqual([allowed.code, JSON.parse(allowed.out).problems], [0, []]);
});

test('trace takes and prints symbols', async (t) => {
  const { dotclock } = workspace(t, FILES);
  const { out } = await dotclock(
    ...'trace game.gb --address wLives,main.loop --until work.store'.split(' '),
  );
  assert.deepEqual(out.match(/; .*/g), ['; wLives', '; main.loop -> work', '; main.loop']);
});

test("profile writes stacks and their weights in speedscope's format", async (t) => {
  const { dotclock, read } = workspace(t, FILES);
  const { code, out } = await dotclock(...'profile game.gb --from 1 --frames 10'.split(' '));
  assert.equal(code, 0);
  assert.match(out, /57\.1% +57\.1% +836\.00 {2}work/);
  const { shared, profiles } = JSON.parse(read('game.speedscope.json'));
  const [{ samples, weights, endValue }] = profiles;
  assert.deepEqual(
    samples.map((stack) => stack.map((i) => shared.frames[i].name).join()),
    ['main', 'main,work'],
  );
  assert.equal(weights[0] + weights[1], endValue);
  assert(Math.abs(endValue - 702240) < 24);
});
