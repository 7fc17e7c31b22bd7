// npm run bench [-- --frames N --rounds N ROM...]: frames a second, beside native Gambatte in the
// same run. docs/performance.md gives the method.
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { build } from '../../scripts/lib/parts.js';
import { main, ROOT } from '../../scripts/lib/programs.js';
import { setUp, TO_BENCHMARK } from '../../scripts/lib/setup.js';
import { engineThread } from '../js/support/engine-thread.js';
import { scriptedButtons } from '../js/support/play.js';
import { needsRoms, romPath } from '../js/support/test-roms.js';
import { startGambatte } from './gambatte.js';

const GAMES = [
  'tobutobugirl.gb',
  'renegade-rush.gb',
  'sushi-nights.gb',
  'brekstascat.gb',
  'libbet.gb',
  'rebound.gbc',
  'tuff.gb',
  'postie.gbc',
].map((name) => `homebrew/${name}`);
const TIMERS = new URL('./dotclock.js', import.meta.url);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    frames: { type: 'string', default: '3000' },
    rounds: { type: 'string', default: '3' },
  },
});

function chooseGames() {
  if (positionals.length)
    return positionals.map((f) => path.resolve(process.env.INIT_CWD ?? '', f));
  const { skip } = needsRoms(...GAMES);
  if (!skip) return GAMES.map(romPath);
  console.log(`Timing only the demo: ${skip}.`);
  return [path.join(ROOT, 'public/demo.gb')];
}

const printRow = (label, cells) =>
  console.log(label.padEnd(22) + cells.map((cell) => String(cell).padStart(16)).join(''));

/** The timers take turns in each round, so that a busy moment does not fall on one of them. */
async function compare(timers, games) {
  const script = Array.from({ length: Number(values.frames) }, (_, frame) =>
    scriptedButtons(frame),
  );
  const ratios = Object.values(timers).map(() => []);
  printRow('frames a second', Object.keys(timers));
  for (const game of games) {
    const best = ratios.map(() => Infinity);
    for (let round = 0; round < Number(values.rounds); round++) {
      for (const [i, time] of Object.values(timers).entries()) {
        best[i] = Math.min(best[i], await time(game, script));
      }
    }
    const cells = best.map((seconds, i) => {
      ratios[i].push(best[0] / seconds);
      return `${Math.round(script.length / seconds)} ${(best[0] / seconds).toFixed(2)}x`;
    });
    printRow(path.basename(game), cells);
  }
  const summarise = (label, of) =>
    printRow(
      label,
      ratios.map((all) => `${of(all).toFixed(2)}x`),
    );
  summarise('geometric mean', (all) =>
    Math.exp(all.reduce((sum, ratio) => sum + Math.log(ratio), 0) / all.length),
  );
  summarise('lowest', (all) => Math.min(...all));
}

await main(async () => {
  await setUp(TO_BENCHMARK);
  await build(['simd', 'scalar']);
  const gambatte = startGambatte();
  const [simd, scalar] = [true, false].map((has) => engineThread({ simd: has }));
  const timers = {
    'native Gambatte': gambatte.time,
    Dotclock: (...args) => simd.call(TIMERS, 'timeDotclock', ...args),
    'own arrays': (...args) => simd.call(TIMERS, 'timeDotclock', ...args, 'copy'),
    'without SIMD': (...args) => scalar.call(TIMERS, 'timeDotclock', ...args),
    'unseen, silent': (...args) => simd.call(TIMERS, 'timeDotclock', ...args, 'unseen'),
  };
  console.log(`${os.cpus()[0]?.model}, Node ${process.versions.node}\n`);
  await compare(timers, chooseGames()).finally(() =>
    Promise.all([gambatte, simd, scalar].map((timer) => timer.close())),
  );
});
