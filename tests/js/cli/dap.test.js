// dotclock dap, driven by the client of VS Code's own test support.
import assert from 'node:assert/strict';
import { on, once } from 'node:events';
import { test } from 'node:test';
import WebSocket from 'ws';
import { build, compileC, lineOf, message, needsSdcc } from '../debug/support.js';
import { READ_BUTTONS } from '../support/cartridge.js';
import { editor } from '../support/editor.js';

test('an editor stops in C, reads variables, and steps both ways', needsSdcc, async (t) => {
  const { 'game.c': source, ...built } = compileC();
  const { adapter, at, ask, stopAfter, capabilities } = await editor(t, {
    ...built,
    'src/game.c': source,
  });
  assert(capabilities.supportsStepBack);
  await ask('launch', { program: 'game.gb', stopOnEntry: true });
  const wanted = [{ line: lineOf('move(&') }, { line: 999 }];
  const set = await ask('setBreakpoints', {
    source: { path: at('src/game.c') },
    breakpoints: wanted,
  });
  assert.deepEqual(
    set.breakpoints.map(({ verified }) => verified),
    [true, false],
  );
  const entry = await stopAfter('configurationDone');
  assert.deepEqual([entry.reason, entry.instructionPointerReference], ['entry', '0x0100']);

  const hit = await stopAfter('continue');
  assert.deepEqual(
    [hit.reason, hit.name, hit.source.path],
    ['breakpoint', 'main', at('src/game.c')],
  );
  const lines = [];
  for (const step of ['stepIn', 'next', 'stepBack', 'stepBack', 'stepBack', 'next', 'next']) {
    lines.push((await stopAfter(step)).line);
  }
  const expected = [
    'int move',
    'moved = 0',
    'int move',
    'move(&',
    '.friend =',
    'move(&',
    'lives++',
  ];
  assert.deepEqual(lines, expected.map(lineOf));

  const partsOf = async ({ variablesReference }) =>
    (await ask('variables', { variablesReference })).variables;
  const { scopes } = await ask('scopes', { frameId: 1 });
  const heroes = (await partsOf(scopes.find(({ name }) => name === 'Globals'))).find(
    ({ name }) => name === 'heroes',
  );
  const { variablesReference } = (await partsOf(heroes))[1];
  await ask('setVariable', { variablesReference, name: 'lives', value: '9' });
  assert.equal(
    (await ask('evaluate', { expression: 'heroes[1].lives + heroes[1].x' })).result,
    '3',
  );

  const { dataId } = await ask('dataBreakpointInfo', { variablesReference, name: 'x' });
  await ask('setDataBreakpoints', { breakpoints: [{ dataId }] });
  const back = await stopAfter('reverseContinue');
  assert.deepEqual([back.reason, back.line], ['data breakpoint', lineOf('hero->x')]);

  await ask('disconnect');
  assert.deepEqual(await once(adapter, 'exit'), [0, null]);
});

const WAITER = build(`main: ${message('ready')}
  main.wait: ${READ_BUTTONS}
    and a
    jr z,main.wait
  pressed:
    ld [$c000],a
    jr pressed`);

test('the page gets the picture and sends buttons, and code is read by its address', async (t) => {
  const files = { 'game.gb': WAITER.rom, 'game.sym': WAITER.sym };
  const { ask, stopAfter, initialized, output } = await editor(t, files);
  // Some editors configure before they launch.
  await initialized;
  await ask('setFunctionBreakpoints', { breakpoints: [{ name: 'pressed' }] });
  await ask('configurationDone');
  await ask('launch', { program: 'game.gb' });
  await assert.rejects(ask('evaluate', { expression: 'nothing' }), /no symbol "nothing"/);

  const [url] = output().match(/http:\S+/);
  assert.match(await (await fetch(url)).text(), /<canvas/);
  await assert.rejects(
    once(new WebSocket(url, { origin: 'https://other.invalid' }), 'open'),
    /401/,
  );
  const page = new WebSocket(url);
  for await (const [data, isBinary] of on(page, 'message'))
    if (isBinary && data.length > 92160) break;
  const stopping = stopAfter('threads');
  page.send('9');
  const { reason, instructionPointerReference: memoryReference } = await stopping;
  assert.deepEqual([reason, output().includes('ready\n')], ['function breakpoint', true]);

  const { instructions } = await ask('disassemble', {
    memoryReference,
    instructionOffset: -1,
    instructionCount: 2,
  });
  assert.deepEqual(
    instructions.map(({ instruction }) => instruction),
    ['jr z,main.wait', 'ld [$C000],a'],
  );
  await stopAfter('next');
  assert.equal((await ask('readMemory', { memoryReference: '0xC000', count: 1 })).data, btoa('\t'));
});

test('a launch that cannot work says why, and the adapter ends with its input', async (t) => {
  const { adapter, ask } = await editor(t, {});
  await assert.rejects(ask('launch', {}), /"program"/);
  await assert.rejects(ask('launch', { program: 'gone.gb' }), /gone\.gb: no such file/);
  await assert.rejects(ask('next'), /No game has been launched/);
  adapter.stdin.end();
  assert.deepEqual(await once(adapter, 'exit'), [0, null]);
});
