// From a wrong pixel to its line of C, in a copy of the demo, and on to another person by a link.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { demoStatus } from '../../demo-status.js';
import { needsSdcc } from '../../js/debug/support.js';
import { workspace } from '../../js/support/cli.js';
import { AUTOPLAY, button, until } from '../app/support.js';
import { useSite } from '../support/browser.js';
import { assertAccessible, marks, pause, says, textIn, WINDOW } from './support.js';

const site = useSite({ args: AUTOPLAY });

const RIGHT = '*entry = attributes;';
const WRONG = '*entry = attributes + 1;';

test(
  'half a hero in the wrong colours leads back to the line that chose them',
  needsSdcc,
  async (t) => {
    const { at, read, write, serve } = workspace(t, {});
    fs.cpSync(new URL('../../../demo', import.meta.url), at('demo'), { recursive: true });
    const source = String(read('demo/src/screen.c'));
    assert(source.includes(RIGHT));
    write('demo/src/screen.c', source.replace(RIGHT, WRONG));
    // Less optimisation, which is most of the compiler's time.
    const script = String(read('demo/build.mjs'));
    write('demo/build.mjs', script.replace("'--Werror'", "'--max-allocs-per-node', '50'"));
    await promisify(execFile)(process.execPath, [
      at('demo/build.mjs'),
      '--debug',
      at('build/dash.gb'),
    ]);

    const page = await site.newPage(t, WINDOW);
    const { url } = await serve('build/dash.gb', '--port', '0');
    await page.goto(`${url}?debug`);
    await says(page, 'Running');
    const demo = `(${demoStatus})(player.gameBoy)`;
    await until(page, `${demo}.phase === 'title'`);
    await page.keyboard.press('Enter');
    await until(page, `${demo}.phase === 'playing' && ${demo}.score > 0`);
    await pause(page);

    // The hero's right half is the second object.
    const [top, left] = await page.evaluate(() =>
      [0xfe04, 0xfe05].map((at) => player.gameBoy.peek(at)),
    );
    const picture = page.getByRole('application', { name: 'Pixel of the game' });
    const { width, height } = await picture.boundingBox();
    await picture.click({
      position: { x: ((left - 6.5) * width) / 160, y: ((top - 7.5) * height) / 144 },
    });
    await textIn(page, /is from object 1$/);
    // A wrong guess first, which goes back to the game's start.
    await button(page, 'Who wrote it? Object: Tile data').click();
    await marks(page, '*to++ = *from++;');
    await button(page, 'Who wrote it? Object: Attributes').click();
    await says(page, /About to write .*shadow_oam.*screen\.c/);
    await marks(page, WRONG);
    await button(page, /^main main\.c/).click();
    await marks(page, '_draw();', 'shown');

    // A struct's members, and a step that is taken back.
    await button(page, 'status').click();
    assert.match(await page.getByLabel('status.hearts', { exact: true }).inputValue(), /^3\b/);
    await assertAccessible(page, 'stopped in C');
    // The write is in the middle of its line, so the first step goes to that line's start.
    await page.keyboard.press('Shift+F10');
    await page.keyboard.press('Shift+F10');
    await marks(page, '*entry++ = tile + 2;');
    await page.getByLabel('attributes', { exact: true }).waitFor();
  },
);
