// The registry's package named dotclock is someone else's, and nothing that we say may fetch it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../../scripts/lib/programs.js';

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');

/** The name as a whole argument, or with a version: not in a path, a scope or an alias. */
const BARE_NAME = String.raw`[ =]["']?dotclock(?![\w/-]|\.\w|@npm:@)`;
const CLIENT = String.raw`\b(npx|pnpx|bunx|(npm|pnpm|yarn|bun)( -\S+)* (i|install|add|exec|x|dlx|link|update|global))`;
const FROM_REGISTRY = [
  new RegExp(`${CLIENT}( [^\\s\`#&|;]+)*?${BARE_NAME}`),
  /(unpkg\.com|esm\.sh|esm\.run|skypack\.dev|jsdelivr\.net\/npm)\/dotclock|\bnpm:dotclock/,
  /"dotclock": "[\^~*\dl]/,
  /install the `?dotclock`? package/i,
];
const fetchesIt = (line) => FROM_REGISTRY.some((pattern) => pattern.test(line));

test('the package is private, under the name that programs import', () => {
  const manifest = JSON.parse(read('package.json'));
  assert.deepEqual([manifest.name, manifest.private], ['dotclock', true]);
});

test('a command that can reach the registry is told from one that cannot', () => {
  const unsafe = [
    'npx dotclock game.gb',
    'npx --no dotclock',
    'npx --package=dotclock play',
    'Run `npm i -D dotclock@1`.',
    'npm link dotclock',
    'pnpm dlx dotclock',
    'https://unpkg.com/dotclock/dist/lib/player.js',
  ];
  const safe = [
    'npm install ./dotclock-1.0.0.tgz',
    'npm install dotclock@npm:@me/dotclock',
    'npm link # gives dotclock',
  ];
  assert.deepEqual([...unsafe, ...safe].filter(fetchesIt), unsafe);
});

test('no doc, help text or message can fetch it', () => {
  const inFolders = ['.ci', 'demo', 'docs', 'js', 'scripts', 'web'].flatMap((folder) =>
    fs
      .readdirSync(path.join(ROOT, folder), { recursive: true })
      .map((name) => path.join(folder, name))
      .filter((name) => fs.statSync(path.join(ROOT, name)).isFile()),
  );
  const found = ['README.md', 'package.json', 'shell.html', ...inFolders].flatMap((name) =>
    read(name)
      .split('\n')
      .filter(fetchesIt)
      .map((line) => `${name}: ${line}`),
  );
  assert.deepEqual(found, []);
});
