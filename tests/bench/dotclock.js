// Plays a ROM in Dotclock with a script of buttons, and returns the seconds that it took.
import fs from 'node:fs';
import { GameBoy, HEIGHT, WIDTH } from '../../js/engine/index.js';

const picture = new Uint8Array(WIDTH * HEIGHT * 4);
const sound = new Float32Array(4096);

/** The ways to read a frame's picture and its 48 kHz sound. */
const READERS = {
  take: (gb) => [gb.pixels(), gb.takeAudio()],
  copy: (gb) => [gb.copyPixels(picture), gb.copyAudio(sound)],
};

/** With a `way` that is not in READERS, nothing is drawn and no sound is made. */
export async function timeDotclock(rom, script, way = 'take') {
  const read = READERS[way];
  const seen = Boolean(read);
  const gb = await GameBoy.create(fs.readFileSync(rom), { sampleRate: seen ? 48000 : 0 });
  const options = { draw: seen };
  const start = performance.now();
  for (const held of script) {
    gb.setButtons(held);
    gb.runFrames(1, options);
    read?.(gb);
  }
  const seconds = (performance.now() - start) / 1000;
  gb.dispose();
  return seconds;
}
