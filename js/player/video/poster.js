import { createMachine } from '../game.js';

/** @import { GameDescription } from "../game.js" */
/** @import { Model } from "../../engine/index.js" */

const FRAMES_PER_LOOK = 90;
const MAX_LOOKS = 6;
/** The part of a picture's pixels that differ from their neighbour, past which it is no mere logo. */
const ENOUGH_DETAIL = 0.1;

/** @param {Uint8Array} pixels */
function detail(pixels) {
  const words = new Int32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
  let edges = 0;
  for (let i = 1; i < words.length; i++) if (words[i] !== words[i - 1]) edges++;
  return edges / words.length;
}

/**
 * Finds a picture to show behind the Play button: the fullest in a game's first seconds. A spare
 * machine runs them, so that the real one still starts from power-on.
 * @param {Pick<GameDescription, 'rom' | 'info'>} game @param {Model} model
 * @param {(spare: import("../../engine/index.js").GameBoy) => boolean} show Returns false to stop.
 * @param {import('../../engine/names.js').ColorPalette} [colorPalette]
 */
export async function showPoster(game, model, show, colorPalette = 'auto') {
  const spare = await createMachine(game, { model });
  try {
    spare.setColorPalette(colorPalette);
    for (let look = 0, best = -1; look < MAX_LOOKS && best < ENOUGH_DETAIL; look++) {
      spare.runFrames(FRAMES_PER_LOOK - 2, { draw: false });
      spare.runFrames(2);
      const found = detail(spare.pixels());
      if (found > best && !show(spare)) return;
      best = Math.max(best, found);
      await new Promise((resolve) => setTimeout(resolve));
    }
  } finally {
    spare.dispose();
  }
}
