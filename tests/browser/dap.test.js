// The page that shows the game while an editor debugs it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { demoRom } from '../demo-status.js';
import { editor } from '../js/support/editor.js';
import { useSite } from './support/browser.js';

const site = useSite();

test("the editor's game is shown, and its keys reach the machine", async (t) => {
  const { ask, stopAfter, output } = await editor(t, { 'demo.gb': demoRom });
  await ask('launch', { program: 'demo.gb', stopOnEntry: true });
  await stopAfter('configurationDone');
  const page = await site.newPage(t, { viewport: { width: 480, height: 540 } });
  await page.goto(output().match(/http:\S+/)[0]);
  await page.getByText('Paused in the editor').waitFor();

  // The demo keeps the buttons that are held at C0A6.
  await ask('setDataBreakpoints', { breakpoints: [{ dataId: '0xC0A6', condition: 'value' }] });
  const stopping = stopAfter('continue');
  await page.waitForFunction(() => {
    const { data } = document.querySelector('canvas').getContext('2d').getImageData(0, 0, 160, 144);
    return new Set(new Uint32Array(data.buffer)).size > 8;
  });
  await page.keyboard.down('Enter');
  assert.equal((await stopping).reason, 'data breakpoint');
  await page.getByText('Paused in the editor').waitFor();
});
