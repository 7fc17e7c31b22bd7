// What the package gives to bundlers and editors. dist/lib/ holds the WebAssembly and the worklet
// inside its modules, so that any bundler takes it with no configuration. Each core is a chunk,
// so that a browser loads only the one it needs. dist/types/ comes from the JSDoc, and from
// js/player/frameworks/ for what only TypeScript can say.
import fs from 'node:fs';
import path from 'node:path';
import { bundle } from './bundle.js';
import { writeManifest } from './manifest.js';
import { npmProgram, ROOT, run } from './programs.js';

/** Types `querySelector('dotclock-player')`, which JSDoc has no way to say. */
const TAG_NAME = `declare global {
    interface HTMLElementTagNameMap {
        'dotclock-player': DotclockPlayer;
    }
}
`;

export async function buildLibrary() {
  for (const folder of ['dist/lib', 'dist/types']) {
    fs.rmSync(path.join(ROOT, folder), { recursive: true, force: true });
  }
  const entryPoints = {
    index: 'js/engine/index.js',
    player: 'js/player/index.js',
    debug: 'js/debug/index.js',
  };
  await bundle(
    { entryPoints, outdir: 'dist/lib', splitting: true },
    { inline: true, lazyCores: true },
  );
  await run([npmProgram('tsc'), '--project', 'scripts/tsconfig.types.json']);
  fs.appendFileSync(path.join(ROOT, 'dist/types/player/index.d.ts'), TAG_NAME);
  fs.cpSync(path.join(ROOT, 'js/player/frameworks'), path.join(ROOT, 'dist/types/frameworks'), {
    recursive: true,
  });
  writeManifest();
}
