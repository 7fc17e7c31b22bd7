// node tests/bench/debugger.js [ROM...]: the debugger's speed, memory and answers after a minute of
// play, and the time to read 100,000 symbols. docs/performance.md gives the method.
import fs from 'node:fs';
import path from 'node:path';
import { Debugger, Symbols } from '../../js/debug/index.js';
import { GameBoy } from '../../js/engine/index.js';
import { scriptedButtons } from '../js/support/play.js';
import { seededRandom } from '../js/support/random.js';
import { romFolder, romPath } from '../js/support/test-roms.js';

const DEMO = path.join(import.meta.dirname, '../../public/demo.gb');
const FRAMES = 3900;

/** In milliseconds of this process's CPU time, which other work on the machine disturbs less. */
async function timed(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return Math.round((user + system) / 1000);
}

function play(gb) {
  const sound = new Float32Array(8192);
  for (let frame = 0; frame < FRAMES; frame++) {
    gb.setButtons(scriptedButtons(frame));
    gb.runFrame();
    gb.copyAudio(sound);
  }
}

async function measure(rom) {
  const [plain, gb] = await Promise.all(
    [0, 1].map(() => GameBoy.create(rom, { sampleRate: 48000 })),
  );
  const debug = await Debugger.attach(gb);
  debug.profiler.start();
  const [plainMs, debuggedMs] = [await timed(() => play(plain)), await timed(() => play(gb))];
  const { oldestTicks, newestTicks, ticksPerSecond, bytes } = debug.status();
  const fromPresent = async (work) => {
    debug.goTo(newestTicks);
    return timed(work);
  };
  const reverseTo = (breakpoint) => () => {
    debug.breakpoints.add(breakpoint);
    debug.reverseContinue();
    debug.breakpoints.clear();
  };
  const row = {
    'x real': Math.round(((FRAMES / gb.frameRate) * 1000) / debuggedMs),
    'of plain': +(plainMs / debuggedMs).toFixed(2),
    seconds: Math.round((newestTicks - oldestTicks) / ticksPerSecond),
    MB: Math.round(bytes / 1e6),
    'step back': await fromPresent(() => debug.stepBack('over')),
    'to the start': await fromPresent(reverseTo({ at: 0x100 })),
    'last write': await fromPresent(() => debug.lastWrite(0x8010)),
    pixel: await fromPresent(() => debug.views.pixel(80, 72)),
    'false condition': await fromPresent(reverseTo({ at: 0x40, condition: 'frame == 0' })),
  };
  debug.detach();
  for (const machine of [plain, gb]) machine.dispose();
  return row;
}

function homebrew() {
  if (!romFolder) return [];
  const names = fs.readdirSync(romPath('homebrew')).filter((name) => /\.gbc?$/.test(name));
  return names.map((name) => romPath(`homebrew/${name}`));
}

const named = process.argv.slice(2);
const rows = {};
for (const game of named.length ? named : [DEMO, ...homebrew()]) {
  rows[path.basename(game)] = await measure(fs.readFileSync(game));
}
console.log('With every check, the profile and sound on. The last five are in milliseconds.');
console.table(rows);

const random = seededRandom(1);
const hex = (limit, base = 0) => Math.floor(base + random() * limit).toString(16);
const data = Array.from(
  { length: 100_000 },
  (_, i) =>
    `${hex(255, 1)}:${hex(0x4000, 0x4000)} Routine${i >> 2}${i % 4 ? `.part${i % 4}` : ''}\n`,
).join('');
console.log(`100,000 symbols: ${await timed(() => Symbols.load([{ name: 'big.sym', data }]))} ms`);
