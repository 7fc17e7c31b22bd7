import { createHash } from 'node:crypto';
import { GameBoy } from 'dotclock';
import { scriptedButtons } from './play.js';

/** Hashes of every picture, every sample and the last state of a scripted run. */
export async function fingerprint(rom, model, frames) {
  const gb = await GameBoy.create(rom, { model, sampleRate: 48000 });
  const [pixels, sound, state] = [0, 1, 2].map(() => createHash('sha1'));
  for (let frame = 0; frame < frames; frame++) {
    gb.setButtons(scriptedButtons(frame));
    gb.runFrames(1);
    pixels.update(gb.pixels());
    sound.update(gb.takeAudio());
  }
  state.update(gb.saveState());
  gb.dispose();
  return { pixels: pixels.digest('hex'), sound: sound.digest('hex'), state: state.digest('hex') };
}

/** The size of the module that this thread's engine instantiates. Call it before any other use. */
export async function loadedModuleSize(rom) {
  const { compile } = WebAssembly;
  let size;
  WebAssembly.compile = (bytes) => {
    size = bytes.byteLength;
    return compile(bytes);
  };
  (await GameBoy.create(rom)).dispose();
  return size;
}
