// Times native Gambatte. A helper process starts each run: starting a program write-protects the
// starter's memory, and the page faults that follow would be charged to the next timer.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { buttonMask } from '../../js/engine/names.js';
import { Failure, findProgram, ROOT } from '../../scripts/lib/programs.js';

const PROGRAM = path.join(ROOT, 'build/libretro');

function findGambatte() {
  if (process.env.GAMBATTE) return process.env.GAMBATTE;
  if (!findProgram('dpkg')) throw new Failure('Set GAMBATTE to the path of gambatte_libretro.so.');
  return execFileSync('dpkg', ['-L', 'libretro-gambatte'], { encoding: 'utf8' }).match(
    /.*\.so$/m,
  )[0];
}

/** `time(rom, script)` returns the seconds. */
export function startGambatte() {
  const core = findGambatte();
  execFileSync('cc', ['-O2', path.join(import.meta.dirname, 'libretro.c'), '-ldl', '-o', PROGRAM]);
  const helper = fork(import.meta.filename, [core]);
  return {
    async time(rom, script) {
      helper.send({ rom, masks: script.map(buttonMask) });
      const [{ seconds, error }] = await once(helper, 'message');
      if (error) throw new Failure(error);
      return seconds;
    },
    close: () => helper.disconnect(),
  };
}

function timeOnce(core, { rom, masks }) {
  try {
    const output = execFileSync(PROGRAM, [core, rom], { input: Uint8Array.from(masks) });
    return { seconds: Number(String(output).trim().split('\n').at(-1)) };
  } catch {
    return { error: `Gambatte could not play ${rom}.` };
  }
}

if (process.argv[1] === import.meta.filename) {
  process.on('message', (job) => process.send(timeOnce(process.argv[2], job)));
}
