// A browser remembers a failed import(), so a server's bad moment could last for the whole visit.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { findProgram } from '../../../scripts/lib/programs.js';
import { counterGame, SAVED } from '../app/support.js';
import { SITE, serve } from '../support/browser.js';
import { eventually, startFirefox } from '../support/webdriver.js';

const program = findProgram('firefox-esr', 'firefox');
const skip = program ? false : 'Firefox is not installed';

/** Answers 503 for a script that the page does not name, whenever `fails(name, attempt)` says so. */
function breakLazyFiles(site, fails) {
  const index = fs.readFileSync(path.join(SITE, 'index.html'), 'utf8');
  for (const name of fs.readdirSync(path.join(SITE, 'assets'))) {
    if (!name.endsWith('.js') || index.includes(name)) continue;
    const script = fs.readFileSync(path.join(SITE, 'assets', name));
    let attempts = 0;
    site.put(`assets/${name}`, (_, response) => {
      const headers = { 'content-type': 'text/javascript', 'cache-control': 'no-store' };
      response.writeHead(fails(name, ++attempts) ? 503 : 200, headers).end(script);
    });
  }
}

test('in Firefox, saving, the menu and the save panel outlive a 503', { skip }, async (t) => {
  const site = await serve();
  t.after(() => site.close());
  site.put('service-worker.js', (_, response) => response.writeHead(404).end());
  let down = /^$/;
  breakLazyFiles(site, (name, attempt) => attempt === 1 || down.test(name));
  const browser = await startFirefox(t, program);
  const run = (script) =>
    browser.run(`const player = document.getElementById('player'); return ${script};`);
  const until = (condition) => eventually(condition, () => run(condition));
  const click = (id) => run(`document.getElementById('${id}').click()`);
  const shows = (selector, text) =>
    until(`document.querySelector('${selector}').textContent.includes('${text}')`);

  await browser.goto(`${site.url}?rom=${site.put('counter.gb', counterGame())}`);
  await until('/ready|playing/.test(player.status)');
  await run(`player.play(), player.hold(['a'])`);
  await until(`player.gameBoy.peek(${SAVED}) === 1 && player.batterySave.status === 'stored'`);

  // For longer than the one retry, and only the chunks that the menu's own file imports.
  down = /^chunk/;
  await click('menu');
  await shows('.notice[role=alert]', 'could not be downloaded');
  down = /^$/;
  await click('menu');
  await shows('dialog[open]', 'Library');
  await click('menu');
  await until(`!document.querySelector('dialog[open]')`);

  await click('save-status');
  await shows('dialog[open]', 'Battery save');
  assert(site.requested.some((name) => name.includes('chunk')));
});
