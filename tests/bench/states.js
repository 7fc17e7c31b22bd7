// node tests/bench/states.js [ROM...]: what states, run-ahead and rewind cost, beside one frame of
// the same game in the same run. docs/performance.md gives the method.
import fs from 'node:fs';
import path from 'node:path';
import { GameBoy, Rewind } from '../../js/engine/index.js';
import { scriptedButtons } from '../js/support/play.js';
import { needsRoms, romPath } from '../js/support/test-roms.js';

const GAMES = ['tobutobugirl.gb', 'renegade-rush.gb', 'rebound.gbc', 'postie.gbc'].map(
  (name) => `homebrew/${name}`,
);
const DEMO = path.join(import.meta.dirname, '../../public/demo.gb');
const WARM_UP_FRAMES = 1000;
const FRAMES = 1500;

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

// Each operation is timed once after every frame, so that all see the same game and the same load.
async function measure(rom) {
  const gb = await GameBoy.create(rom, { sampleRate: 48000 });
  const rewind = new Rewind(gb);
  const sound = new Float32Array(8192);
  let state;
  const operations = {
    frame: () => [gb.runFrame(), gb.copyAudio(sound)],
    record: () => rewind.record(),
    save: () => {
      state = gb.saveState({ picture: false });
    },
    load: () => gb.loadState(state),
    'save+picture': () => {
      state = gb.saveState();
    },
    'load+picture': () => gb.loadState(state),
    'runAhead(1)': () => gb.runAhead(1),
  };
  const times = Object.fromEntries(Object.keys(operations).map((name) => [name, []]));
  for (let frame = 0; frame < WARM_UP_FRAMES + FRAMES; frame++) {
    gb.setButtons(scriptedButtons(frame));
    for (const [name, operation] of Object.entries(operations)) {
      const start = performance.now();
      operation();
      if (frame >= WARM_UP_FRAMES) times[name].push(performance.now() - start);
    }
  }
  rewind.dispose();
  gb.dispose();
  const frame = median(times.frame);
  const ratios = Object.entries(times).map(([name, all]) => [
    name,
    +(median(all) / frame).toFixed(2),
  ]);
  return {
    ...Object.fromEntries(ratios),
    frame: `${Math.round(frame * 1000)} us`,
    bytes: state.length,
  };
}

const named = process.argv.slice(2);
const games = named.length
  ? named
  : [DEMO, ...(needsRoms(...GAMES).skip ? [] : GAMES.map(romPath))];
const rows = {};
for (const game of games) rows[path.basename(game)] = await measure(fs.readFileSync(game));
console.log('Median costs, in frames of the same game:');
console.table(rows);
