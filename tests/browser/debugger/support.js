// A small program with its symbols and source, and the things that one does in the debugger.
import assert from 'node:assert/strict';
import axe from 'axe-core';
import { build, message } from '../../js/debug/support.js';
import { button, until } from '../app/support.js';

export const WINDOW = { viewport: { width: 1000, height: 640 }, reducedMotion: 'reduce' };

export const [FRAMES, LIVES, SAVED] = [0xc000, 0xc001, 0xa000];

/** A takes a life and counts in the save. `padding` moves all the code and the lines after it. */
export function program(padding = 0) {
  const source = `Start:
  ${'nop\n  '.repeat(padding)}ld a,10
  ld [$0000],a
  ld a,5
  ld [$c001],a
  xor a
  ld [$c000],a
  ld [$c002],a
  ld [$a000],a
  ld a,[$c100]
  ld a,1
  ld [$ffff],a
MainLoop:
  xor a
  ld [$ff0f],a
  halt
  call Count
  call Buttons
  jr MainLoop
Count:
  ld hl,$c000
  inc [hl]
  ld a,[hl]
  ld [$ff43],a
  ret
Buttons:
  ld a,$10
  ld [$ff00],a
  ld a,[$ff00]
  cpl
  and 1
  ld hl,$c002
  cp [hl]
  ld [hl],a
  ret z
  or a
  ret z
LoseLife:
  ld hl,$c001
  dec [hl]
  ld hl,$a000
  inc [hl]
  ${message('Ouch').replaceAll(' \n ', '\n  ')}
  ret
`;
  const header = { type: 0x1b, ramSize: 2, title: 'LIVES' };
  const { rom, sym: lowerCase } = build(source, header);
  const labels = lowerCase.replace(/\w+$/gm, (name) =>
    source.match(new RegExp(`^${name}(?=:)`, 'im')),
  );
  const sym = `${labels}00:c000 wFrames\n00:c001 wLives\n`;
  const lineOf = (text) => source.split('\n').findIndex((line) => line.includes(text)) + 1;
  return { rom, sym, source, lineOf };
}

/** Opens the program from a link, with its symbols and source beside it. */
export async function debugProgram(site, t, options = WINDOW) {
  const built = program();
  site.put('lives.sym', built.sym);
  site.put('lives.asm', built.source);
  const page = await site.newPage(t, options);
  await page.goto(`${site.url}?rom=${site.put('lives.gb', built.rom)}&debug`);
  await until(page, (at) => window.player?.gameBoy?.peek(at) === 5, LIVES);
  return { page, ...built };
}

export const says = (page, text) => page.locator('.reason', { hasText: text }).waitFor();

export const marks = (page, text, kind = 'running') =>
  page.locator(`.cm-line.is-${kind}`, { hasText: text }).waitFor();

export const textIn = (scope, text) => scope.getByText(text).first().waitFor();

export async function openPanel(page, name) {
  const exactly = { name: new RegExp(`^${name}( \\d+)?$`) };
  await page.getByRole('tab', exactly).click();
  return page.getByRole('tabpanel', exactly);
}

export async function enter(scope, label, text) {
  const input = scope.getByLabel(label, { exact: true });
  await input.fill(text);
  await input.press('Enter');
}

export async function pause(page) {
  await page.keyboard.press('F8');
  await says(page, 'Paused at');
}

export const resume = (page) => button(page, 'Continue').click();

/** Presses A until the game has seen it, and has seen it go up. */
export async function loseLife(page) {
  await page.evaluate(() => player.focus());
  await page.keyboard.down('x');
  await until(page, () => player.gameBoy.peek(0xc002) === 1);
  await page.keyboard.up('x');
  await until(page, () => player.gameBoy.peek(0xc002) === 0);
}

export async function assertAccessible(page, where, scope = 'html') {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const faults = await page.evaluate(async (scope) => {
    const { violations } = await axe.run(scope, { resultTypes: ['violations'] });
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  }, scope);
  assert.deepEqual(faults, [], where);
}
