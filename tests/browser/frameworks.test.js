// The element in React, Vue and Svelte, from the packed package.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { build } from 'esbuild';
import { compile } from 'svelte/compiler';
import { compileScript, parse } from 'vue/compiler-sfc';
import { npmProgram, ROOT, run } from '../../scripts/lib/programs.js';
import { cartridge } from '../js/support/cartridge.js';
import { workspace } from '../js/support/cli.js';
import { useSite } from './support/browser.js';

const site = useSite();
const user = workspace({ after }, { 'package.json': '{ "type": "module" }' });
const INSTALLED = 'node_modules/dotclock';

before(async () => {
  // A copy is packed, because packing builds, and other tests are reading dist/.
  for (const name of ['dist/lib', 'dist/types', 'dist/custom-elements.json']) {
    fs.cpSync(path.join(ROOT, name), user.at(`copy/${name}`), { recursive: true });
  }
  const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json')));
  user.write('copy/package.json', JSON.stringify({ ...manifest, scripts: {} }));
  await run(['npm', 'pack', user.at('copy')], { cwd: user.at('.') });
  fs.mkdirSync(user.at(INSTALLED), { recursive: true });
  const tarball = user.at(`dotclock-${manifest.version}.tgz`);
  await run(['tar', '-xzf', tarball, '--strip-components=1', '-C', user.at(INSTALLED)]);
  for (const name of ['react', 'react-dom', 'svelte', 'vue', '@types']) {
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), user.at(`node_modules/${name}`));
  }
  site.put('game.gb', cartridge(undefined, { title: 'MINE' }));
});

/**
 * Each app logs its events, has a button that changes `src` to a missing file and one that removes
 * it, binds `bare` and `click-to-play` to false, and replaces a word.
 */
async function assertWorks(t, entry) {
  const { outputFiles } = await build({
    entryPoints: [user.at(entry)],
    bundle: true,
    format: 'esm',
    jsx: 'automatic',
    write: false,
  });
  const script = site.put(`${entry}.js`, outputFiles[0].text);
  const page = await site.newPage(t, { viewport: { width: 400, height: 500 } });
  await page.goto(
    site.put(
      `${entry}.html`,
      `<div id="app"></div><script type="module" src="${script}"></script>`,
    ),
  );
  const untilLog = (text) => page.locator('output', { hasText: text }).waitFor();
  await untilLog('MINE');
  await untilLog('empty');
  await untilLog('playing');
  await page.getByRole('button', { name: 'Pausa' }).click();
  await untilLog('paused');
  await page.getByRole('button', { name: 'Break' }).click();
  await untilLog('download-status');
  await page.getByText('has no file none.gb').waitFor();
  await page.getByRole('button', { name: 'Remove' }).click();
  await untilLog('unloaded');
}

test('React: it type-checks under strict, mistakes do not, and its events arrive', async (t) => {
  user.write(
    'App.tsx',
    `import type { DotclockPlayer } from 'dotclock/react';
    import 'dotclock/react';
    import { useRef, useState } from 'react';
    const text = { pause: 'Pausa' };
    export function App() {
      const player = useRef<DotclockPlayer>(null);
      const [src, setSrc] = useState<string | undefined>('game.gb');
      const [log, setLog] = useState('');
      const note = (word = '') => setLog((before) => before + word);
      return <>
        <output>{log}</output>
        <button onClick={() => setSrc('none.gb')}>Break</button>
        <button onClick={() => setSrc(undefined)}>Remove</button>
        <dotclock-player ref={player} src={src} text={text} muted bare={false} click-to-play={false}
          save-id="mine" model="auto-sgb" className="game"
          onload={({ detail }) => note(detail.info.title)}
          onsavestatus={({ detail }) => note(detail.status)}
          onerror={({ detail }) => note(detail.code)}
          onplay={() => note(player.current?.status)}
          onpause={() => note(player.current?.status)}
          onunload={() => note('unloaded')} />
      </>;
    }
    export const mistakes = () => [
      // @ts-expect-error
      <dotclock-player model="nes" />,
      // @ts-expect-error
      <dotclock-player onLoad={() => {}} />,
      // @ts-expect-error
      <dotclock-player onload={({ detail }) => detail.status} />,
      // @ts-expect-error
      <dotclock-player text={{ plya: 'Jouer' }} />,
    ];`,
  );
  user.write(
    'react.jsx',
    `import { StrictMode } from 'react';
    import { createRoot } from 'react-dom/client';
    import { App } from './App';
    createRoot(app).render(<StrictMode><App /></StrictMode>);`,
  );
  const options = ['--strict', '--noEmit', '--module', 'nodenext', '--jsx', 'react-jsx'];
  await run([npmProgram('tsc'), ...options, 'App.tsx'], { cwd: user.at('.') });
  await assertWorks(t, 'react.jsx');
});

test('Vue: it compiles, and its events arrive', async (t) => {
  const { descriptor } = parse(
    `<script setup>
      import 'dotclock/vue';
      import { ref } from 'vue';
      const [src, log, text] = [ref('game.gb'), ref(''), { pause: 'Pausa' }];
    </script>
    <template>
      <output>{{ log }}</output>
      <button @click="src = 'none.gb'">Break</button>
      <button @click="src = undefined">Remove</button>
      <dotclock-player :src="src" :text="text" muted :bare="false" :click-to-play="false"
        @load="log += $event.detail.info.title" @savestatus="log += $event.detail.status"
        @error="log += $event.detail.code" @play="log += $event.target.status"
        @pause="log += $event.target.status" @unload="log += 'unloaded'" />
    </template>`,
    { templateParseOptions: { isCustomElement: (tag) => tag === 'dotclock-player' } },
  );
  user.write('App.vue.js', compileScript(descriptor, { id: 'app', inlineTemplate: true }).content);
  user.write(
    'vue.js',
    `import { createApp } from 'vue'; import App from './App.vue.js'; createApp(App).mount('#app');`,
  );
  await assertWorks(t, 'vue.js');
});

test('Svelte: it compiles, and its events arrive', async (t) => {
  const { js } = compile(
    `<script>
      import 'dotclock/svelte';
      let src = $state('game.gb');
      let log = $state('');
      const note = (word) => queueMicrotask(() => (log += word));
    </script>
    <output>{log}</output>
    <button onclick={() => (src = 'none.gb')}>Break</button>
    <button onclick={() => (src = undefined)}>Remove</button>
    <dotclock-player {src} text={{ pause: 'Pausa' }} muted bare={false} click-to-play={false}
      onload={({ detail }) => note(detail.info.title)} onerror={({ detail }) => note(detail.code)}
      onsavestatus={({ detail }) => note(detail.status)} onunload={() => note('unloaded')}
      onplay={({ target }) => note(target.status)} onpause={({ target }) => note(target.status)}
    ></dotclock-player>`,
    {},
  );
  user.write('App.svelte.js', js.code);
  user.write(
    'svelte.js',
    `import { mount } from 'svelte'; import App from './App.svelte.js'; mount(App, { target: app });`,
  );
  await assertWorks(t, 'svelte.js');
});

test("the package's manifest has the element's attributes, members, slots and events", async (t) => {
  const { customElements: file } = JSON.parse(user.read(`${INSTALLED}/package.json`));
  const [module] = JSON.parse(user.read(`${INSTALLED}/${file}`)).modules;
  assert(fs.existsSync(user.at(`${INSTALLED}/${module.path}`)));
  const [declared] = module.declarations;
  const names = (list) => declared[list].map(({ name }) => name).sort();
  const page = await site.newPage(t);
  await page.goto(
    site.put('bare.html', '<script type="module" src="dotclock-player.js"></script>'),
  );
  const real = await page.evaluate((tag) => {
    const element = document.createElement(tag);
    return {
      observed: element.constructor.observedAttributes,
      members: Object.getOwnPropertyNames(element.constructor.prototype),
      slots: [...element.shadowRoot.querySelectorAll('slot')].map(({ name }) => name),
    };
  }, declared.tagName);
  assert.deepEqual(names('attributes'), [...real.observed, 'bare', 'click-to-play'].sort());
  assert.deepEqual(names('slots'), real.slots.sort());
  assert.deepEqual(
    names('members').filter((name) => !real.members.includes(name)),
    [],
  );
  for (const name of ['load', 'text', 'status']) assert(names('members').includes(name), name);
  assert(names('cssProperties').includes('--dotclock-accent'));

  const manual = fs.readFileSync(path.join(ROOT, 'docs/embedding.md'), 'utf8');
  const rows = manual.match(/\| Event \|.*?\n\n/s)[0].match(/^\| `[^|]*/gm);
  assert.deepEqual(names('events'), rows.join().match(/\w+/g).sort());
});
