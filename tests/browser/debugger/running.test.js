// Stopping, stepping and going back; rebuilds, links, and what the debugger must leave alone.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { zipSync } from 'fflate';
import { workspace } from '../../js/support/cli.js';
import * as app from '../app/support.js';
import { SITE, serve, useSite } from '../support/browser.js';
import {
  debugProgram,
  enter,
  FRAMES,
  LIVES,
  loseLife,
  marks,
  openPanel,
  pause,
  program,
  resume,
  SAVED,
  says,
  textIn,
  WINDOW,
} from './support.js';

const { button, peek, until } = app;
const site = useSite({ args: app.AUTOPLAY });

const lineNumber = (page, line) =>
  page.locator('.cm-gutterElement', { hasText: new RegExp(`^${line}$`) });

test('conditions, every step, reverse continue, watches and log points', async (t) => {
  const { page } = await debugProgram(site, t);
  const breakpoints = await openPanel(page, 'Breakpoints');
  await enter(breakpoints, 'Place', 'Count');
  await says(page, 'Breakpoint at');
  await marks(page, 'ld hl,$c000');
  await enter(breakpoints, 'If, for Count', '[wFrames] % 8 == 3');
  for (let i = 0; i < 2; i++) {
    const before = await peek(page, FRAMES);
    await resume(page);
    await until(page, ([at, was]) => player.paused && player.gameBoy.peek(at) !== was, [
      FRAMES,
      before,
    ]);
  }
  const frames = await peek(page, FRAMES);
  assert.equal(frames % 8, 3);

  for (const [key, line] of [
    ['F10', 'inc [hl]'],
    ['Shift+F10', 'ld hl,$c000'],
    ['Shift+F11', 'call Buttons'],
    ['F11', 'ld a,$10'],
    ['Alt+F11', 'call Buttons'],
    ['Shift+F8', 'ld hl,$c000'],
  ]) {
    await page.keyboard.press(key);
    await marks(page, line);
  }
  await button(page, 'Reverse continue').click();
  await app.peekBecomes(page, FRAMES, (frames - 8) & 0xff);
  await button(page, 'Remove Count').click();
  await page.getByRole('slider', { name: 'History' }).press('End');
  await app.peekBecomes(page, FRAMES, frames + 1);
  await button(page, 'Next frame').click();
  await button(page, 'Next frame').click();
  await until(page, ([at, was]) => player.paused && player.gameBoy.peek(at) > was, [
    FRAMES,
    frames + 1,
  ]);

  await enter(breakpoints, 'Place', 'LoseLife');
  await enter(breakpoints, 'Log, for LoseLife', 'lives: {[wLives]}');
  await breakpoints.getByLabel('Stop on').selectOption('Write');
  await enter(breakpoints, 'Place', 'wLives');
  await resume(page);
  await page.keyboard.down('x');
  await says(page, /Write of \$04 to wLives/);
  await page.keyboard.up('x');
  await resume(page);
  const messages = await openPanel(page, 'Console');
  await textIn(messages, /^lives: \$?0?5/);
  await textIn(messages, 'Ouch');
  await enter(messages, 'Expression', '[wLives] = 9');
  await app.peekBecomes(page, LIVES, 9);
  await enter(messages, 'Expression', 'nothing + 1');
  await textIn(messages.locator('.error'), 'nothing');
});

test('under serve, breakpoints follow their label and their line through a rebuild', async (t) => {
  const [first, second] = [program(), program(3)];
  const filesOf = ({ rom, sym, source }) => ({
    'src/main.asm': source,
    'game.sym': sym,
    'game.gb': rom,
  });
  const folder = workspace(t, { ...filesOf(first), 'src/private.c': 'no symbol names this' });
  const { url } = await folder.serve('game.gb', '--port', '0');
  const page = await site.newPage(t, WINDOW);
  await page.goto(`${url}?debug`);
  await says(page, 'Running');
  assert.deepEqual(await page.getByLabel('File').getByRole('option').allTextContents(), [
    'main.asm',
  ]);
  await lineNumber(page, first.lineOf('ld a,5')).click();
  await enter(await openPanel(page, 'Breakpoints'), 'Place', 'Count');
  await says(page, `Breakpoint at main.asm:${first.lineOf('ld hl,$c000')}`);

  for (const [name, content] of Object.entries(filesOf(second))) folder.write(name, content);
  await says(page, `Breakpoint at main.asm:${second.lineOf('ld a,5')}`);
  await marks(page, 'ld a,5');
  await resume(page);
  await says(page, `Breakpoint at main.asm:${second.lineOf('ld hl,$c000')}`);

  await button(page, 'Close the debugger').click();
  await page.goto(url);
  await until(page, () => window.player?.status === 'playing');
  assert.equal(await page.locator('.debugger').count(), 0);
});

test('symbols may be dropped with their ROM, or named in a link', async (t) => {
  const { rom, sym, source } = program();
  const page = await site.newPage(t, WINDOW);
  await page.goto(site.url);
  await button(page, 'Play the demo').waitFor();
  await app.drop(page, { 'a.sym': `${sym}no symbol\n`, 'a.gb': rom, 'a.asm': source });
  await textIn(await openPanel(page, 'Symbols'), /a\.sym \(1 line skipped/);
  await button(page, 'LoseLife').click();
  await textIn(page.locator('.cm-content'), 'dec');

  const zip = site.put(
    'all.zip',
    zipSync({ 'x.sym': Buffer.from(sym), 'x.asm': Buffer.from(source) }),
  );
  await page.goto(`${site.url}?rom=${site.put('named.gb', rom)}&symbols=${zip}&source=gone.asm`);
  await app.notice(page, 'gone.asm').waitFor();
  await textIn(await openPanel(page, 'Symbols'), 'from x.sym. 1 source file');
});

test('a link replays up to the same instruction, and stores nothing', async (t) => {
  const { page } = await debugProgram(site, t);
  await loseLife(page);
  await loseLife(page);
  await enter(await openPanel(page, 'Breakpoints'), 'Place', 'Count');
  await says(page, 'Breakpoint at');
  const machine = () => [
    player.gameBoy.registers(),
    player.gameBoy.peek(0xc000),
    player.gameBoy.peek(0xc001),
  ];
  const sent = await page.evaluate(machine);
  await button(page, 'Share a link to this bug').click();
  const link = await page.getByLabel('Link', { exact: true }).inputValue();
  assert.match(link, /#play=2\./);
  assert.deepEqual(await page.evaluate(machine), sent);

  const other = await site.newPage(t, WINDOW);
  await other.goto(link);
  await says(other, 'The shared moment');
  assert.deepEqual(await other.evaluate(machine), sent);
  await marks(other, 'ld hl,$c000');
  await button(other, 'Who last wrote [wLives]?').click();
  await marks(other, 'dec [hl]');
  assert.equal(await peek(other, LIVES), 4);
  await resume(other);
  await app.peekBecomes(other, LIVES, 3);
  await other.evaluate(() => player.batterySave.flush());
  assert.deepEqual(await app.storedSaves(other), {});
  assert.equal(await other.locator('[role=alert].notice').count(), 0);
});

test('the first link with a replay still ends where it did', async (t) => {
  const fixture = fs.readFileSync(
    new URL('../../js/links/fixtures/bug-2.txt', import.meta.url),
    'utf8',
  );
  const page = await site.newPage(t, WINDOW);
  await page.goto(site.url + new URL(fixture.trim()).hash);
  await says(page, 'The shared moment');
  assert.equal(await peek(page, LIVES), 3);
  assert.equal(await page.locator('[role=alert].notice').count(), 0);
});

/** The first byte of each earlier version of the battery save. */
const versions = (page) =>
  page.evaluate(async () => {
    await player.batterySave.flush();
    const answer = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const db = await answer(indexedDB.open('dotclock'));
    const rows = await answer(db.transaction('versions').objectStore('versions').getAll());
    db.close();
    return rows.map(({ bytes }) => bytes[0]);
  });

test('going back and poking keep the battery save that they replace', async (t) => {
  const { page } = await debugProgram(site, t);
  await loseLife(page);
  await loseLife(page);
  await pause(page);
  const memory = await openPanel(page, 'Memory');
  await enter(memory, 'Go to address', 'A000');
  await button(memory, 'Who last wrote this byte?').click();
  await app.peekBecomes(page, SAVED, 1);
  await memory.getByRole('gridcell', { selected: true }).pressSequentially('7');
  await page.keyboard.press('7');
  await app.peekBecomes(page, SAVED, 0x77);
  assert((await versions(page)).includes(2));
  assert.deepEqual(Object.values(await app.storedSaves(page)), [0x77]);
});

test('the debugger is off while the link port is in use', async (t) => {
  const { page } = await debugProgram(site, t);
  await (await app.fromMenu(page, 'Printer')).getByRole('switch').check();
  await app.closeDialog(page);
  await app.notice(page, 'The debugger was closed').waitFor();
  await button(page, 'Menu').click();
  await button(page, 'Debugger').click();
  await app.notice(page, 'Unplug the printer first').waitFor();
  assert.equal(await page.locator('.debugger').count(), 0);
});

test('only those who open the debugger download it, and then it works offline', async (t) => {
  assert.doesNotMatch(fs.readFileSync(path.join(SITE, 'single-file.html'), 'utf8'), /cm-gutter/);
  const host = await serve();
  t.after(host.close);
  const page = await site.newPage(t, { ...WINDOW, serviceWorkers: 'allow' });
  await app.openLink(page, host, app.counterGame());
  await until(page, () => navigator.serviceWorker.controller);
  assert.deepEqual(
    host.requested.filter((name) => name.includes('debugger')),
    [],
  );
  await app.fromMenu(page, 'Debugger');
  await says(page, 'Running');
  host.close();
  await page.goto(host.url);
  await app.drop(page, { 'a.gb': program().rom });
  await says(page, 'Running');
});

test('under serve --replay, a breakpoint waits until the new build has caught up', async (t) => {
  const [first, second] = [program(), program(3)];
  const folder = workspace(t, { 'game.sym': first.sym, 'game.gb': first.rom });
  const { url } = await folder.serve('game.gb', '--port', '0', '--replay');
  const page = await site.newPage(t, WINDOW);
  await page.goto(`${url}?debug`);
  await until(page, (at) => window.player?.gameBoy?.peek(at) === 5, LIVES);
  await loseLife(page);
  await enter(await openPanel(page, 'Breakpoints'), 'Place', 'Count');
  await says(page, 'Breakpoint at Count');
  const reloaded = page.waitForEvent('load');
  folder.write('game.sym', second.sym);
  folder.write('game.gb', second.rom);
  await reloaded;
  await says(page, 'Breakpoint at Count');
  assert.equal(await peek(page, LIVES), 4);
});
