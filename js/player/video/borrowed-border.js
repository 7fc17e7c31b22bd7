// A Color never receives a game's Super Game Boy border, so a spare Super Game Boy starts the game
// and hands it over. Loaded when first needed.
import { createMachine } from '../game.js';

/** Few enough that the game in front does not stutter. */
const FRAMES_PER_TURN = 20;
const MAX_FRAMES = 1200;
/** A border comes in parts, and its backdrop often comes after them. */
const SETTLED_FRAMES = 120;

/**
 * The first border that the game sends, or null.
 * @param {import('../game.js').GameDescription} game
 * @param {() => boolean} wanted Returns false to stop.
 */
export async function borrowBorder(game, wanted) {
  const spare = await createMachine(game, { model: 'sgb2' });
  try {
    const sgb = /** @type {NonNullable<typeof spare.sgb>} */ (spare.sgb);
    let border = null;
    let revision = sgb.borderRevision;
    let end = MAX_FRAMES;
    for (let frame = 0; frame < end && wanted(); frame += FRAMES_PER_TURN) {
      spare.runFrames(FRAMES_PER_TURN);
      if (revision !== sgb.borderRevision) {
        revision = sgb.borderRevision;
        const first = !border;
        border = sgb.border();
        if (border && first) end = frame + FRAMES_PER_TURN + SETTLED_FRAMES;
      }
      await new Promise((resolve) => setTimeout(resolve));
    }
    return border;
  } finally {
    spare.dispose();
  }
}
