// Help, exit codes and `info`.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { zipSync } from 'fflate';
import { COMMANDS } from '../../../js/cli/command-line.js';
import { demoRom } from '../../demo-status.js';
import { cartridge } from '../support/cartridge.js';
import { workspace } from '../support/cli.js';

const projectFile = (name) => fs.readFileSync(new URL(`../../../${name}`, import.meta.url), 'utf8');

test('--version and --help answer', async (t) => {
  const { dotclock } = workspace(t);
  const { version } = JSON.parse(projectFile('package.json'));
  assert.deepEqual(await dotclock('--version'), { code: 0, out: `${version}\n`, err: '' });
  const overview = await dotclock('--help');
  for (const name of Object.keys(COMMANDS)) assert.match(overview.out, RegExp(`dotclock ${name} `));
  assert.match((await dotclock('help', 'run')).out, /--until-breakpoint/);
});

test('every option is in the manual', () => {
  const manual = projectFile('docs/cli.md');
  const options = Object.values(COMMANDS).flatMap((command) => Object.keys(command.options));
  assert.deepEqual(
    options.filter((name) => !RegExp(`--${name}[ \`]`).test(manual)),
    [],
  );
});

test('wrong usage exits with 2, and says what is wrong', async (t) => {
  const { dotclock } = workspace(t, { 'game.gb': cartridge() });
  for (const [args, message] of [
    ['exprot game.gb', /no command or file "exprot"/],
    ['run', /Name a ROM/],
    ['run game.gb other.gb', /"other.gb" is one too many/],
    ['run game.gb --frame 3', /no option --frame\b/],
    ['run game.gb --frames 1e3', /--frames takes a whole number/],
    ['run game.gb --png --frames 3', /--png needs a value/],
    ['run game.gb --model gba', /no model "gba"/],
    ['run game.gb --input 3:jump', /no button "jump"/],
    ['run game.gb --peek C000-', /--peek takes hex/],
    ['run game.gb --png ./game.gb', /would be lost/],
    ['export game.gb --palette puce', /no palette "puce"/],
    ['export game.gb --url javascript:1', /http or https/],
    ['info game.gb --json=no', /takes no value/],
  ]) {
    const { code, out, err } = await dotclock(...args.split(' '));
    assert.deepEqual({ code, out }, { code: 2, out: '' }, args);
    assert.match(err, message);
  }
});

test('a file that cannot be used exits with 3, and is named with the cause', async (t) => {
  const page = '<!doctype html><title>Not found</title>';
  const { dotclock } = workspace(t, { 'page.gb': page, 'folder/game.gb': cartridge() });
  for (const [args, message] of [
    ['info none.gb', /none\.gb: no such file/],
    ['info folder', /folder: it is a folder/],
    ['page.gb', /page\.gb: .*(web page|HTML)/],
    ['run folder/game.gb --frames 1 --png folder', /Cannot write folder/],
    ['run folder/game.gb --state page.gb', /page\.gb: /],
    ['run folder/game.gb --expect page.gb', /page\.gb is not a PNG/],
  ]) {
    const { code, err } = await dotclock(...args.split(' '));
    assert.equal(code, 3, args);
    assert.match(err, message);
    assert.doesNotMatch(err, /\n +at /);
  }
});

test('info explains a sound header, from a ROM or a zip', async (t) => {
  const files = { 'demo.gb': demoRom, 'demo.zip': zipSync({ 'in/demo.gb': demoRom }) };
  const { dotclock } = workspace(t, files);
  const { code, out } = await dotclock('info', 'demo.gb', '--strict');
  assert.equal(code, 0);
  for (const line of [/Title +DAWN DASH/, /MBC5, battery/, /RAM +8 KiB/, /Nothing is wrong/]) {
    assert.match(out, line);
  }
  assert.equal(JSON.parse((await dotclock('info', 'demo.zip', '--json')).out).title, 'DAWN DASH');
});

test('info says what is wrong, and fails on it only with --strict', async (t) => {
  const rom = cartridge();
  rom[0x104] ^= 1;
  rom[0x14d] ^= 1;
  const { dotclock } = workspace(t, { 'game.gb': rom });
  const { code, out } = await dotclock('info', 'game.gb');
  assert.equal(code, 0);
  assert.match(out, /Problems:.*logo/s);
  assert.match(out, /Problems:.*header.*checksum/is);
  assert.equal((await dotclock('info', 'game.gb', '--strict')).code, 1);
});

test('a title or a file name cannot command the terminal', async (t) => {
  const name = 'a\x1b[2J\x9b.gb';
  const { dotclock } = workspace(t, { [name]: cartridge(undefined, { title: 'A\x1b[31m%s' }) });
  for (const args of [
    ['info', name],
    ['info', `no${name}`],
  ]) {
    const { out, err } = await dotclock(...args);
    assert.match(out + err, /a\\u001b\[2J\\u009b\.gb/);
    assert.doesNotMatch((out + err).replaceAll('\n', ''), /\p{Cc}/u);
  }
});
