// dotclock profile: where a game's time goes.
import path from 'node:path';
import { toSpeedscope } from '../debug/index.js';
import { startDebugging } from './debugging.js';
import { requireSeparate, writeFile } from './files.js';
import {
  checkResult,
  expectedPicture,
  frameCount,
  inputFiles,
  inputScript,
  MACHINE_OPTIONS,
  play,
  startMachine,
} from './headless.js';
import { readRom } from './rom.js';
import { loadSymbols } from './symbols.js';
import { EXIT, print } from './terminal.js';

const FUNCTIONS_SHOWN = 20;

/** @param {import('../debug/index.js').Profile} profile */
function printSummary({ frames, functions, roots }) {
  const all = roots.reduce((sum, root) => sum + root.totalTicks, 0) || 1;
  const percent = (/** @type {number} */ ticks) =>
    `${((100 * ticks) / all).toFixed(1)}%`.padStart(6);
  print(
    '  self  total  calls a frame  function',
    ...functions.slice(0, FUNCTIONS_SHOWN).map(({ name, selfTicks, totalTicks, calls }) => {
      const perFrame = calls ? (calls / (frames || 1)).toFixed(2) : '';
      return `${percent(selfTicks)} ${percent(totalTicks)}  ${perFrame.padStart(13)}  ${name}`;
    }),
  );
}

/** @type {import('./options.js').Command} */
export const profileCommand = {
  summary: 'measure the time in each function, and write it for speedscope',
  options: {
    from: { value: 'N', help: 'run this many frames first, unmeasured', parse: frameCount },
    frames: { value: 'N', help: 'how many to measure (600)', parse: frameCount },
    out: { short: 'o', value: 'FILE', help: "the ROM's name with .speedscope.json, unless given" },
    ...MACHINE_OPTIONS,
  },

  async run(file, values) {
    const { from = 0, frames = 600, untilBreakpoint } = values;
    const { out = `${path.parse(file).name}.speedscope.json` } = values;
    requireSeparate([file, ...inputFiles(file, values)], [out, values.diff]);
    const plan = { frames: from + frames, untilBreakpoint, buttonsAt: await inputScript(values) };
    const expected = expectedPicture(values);
    const rom = await readRom(file);
    const symbols = await loadSymbols(file, rom.bytes, { named: values.symbols });
    const gb = await startMachine(rom, values);
    const { debug } = await startDebugging(gb, rom.bytes, symbols, values, true);
    const { profiler } = /** @type {NonNullable<typeof debug>} */ (debug);

    if (!from) profiler.start();
    const result = await play(gb, { ...plan, debug }, (frame) => {
      if (frame + 1 === from) profiler.start();
    });
    const profile = profiler.read({ recentFrames: 0 });
    writeFile(out, JSON.stringify(toSpeedscope(profile, rom.title)));
    printSummary(profile);
    print('', `Wrote ${out}, of ${profile.frames} frames. Open it with speedscope.`);
    return checkResult(gb, result, expected, values).passed ? EXIT.ok : EXIT.checkFailed;
  },
};
