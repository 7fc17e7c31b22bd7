// The picture that chat apps and social sites show for an exported game.
import { inputScript, play, screenOf, startMachine } from './headless.js';
import { colourOf, paint, toRgb15 } from './pictures.js';

const CARD = { width: 1200, height: 630, background: [22, 24, 29], scale: 4 };
const FRAMES = 3600;

/** How often the colour changes along the lines: title screens beat logos and fades.
 * @param {import('./pictures.js').Picture} picture */
const detail = ({ data }) =>
  toRgb15(data).reduce((sum, colour, i, all) => sum + Number(colour !== all[i - 1]), 0);

/**
 * The frame named by --frames, or else the most detailed one of the first minute.
 * @param {import('./rom.js').Rom} rom
 * @param {import('./options.js').Values} values
 */
export async function takeScreenshot(rom, values) {
  // The picture is of the exported page, where `auto` has the player's meaning.
  const model = (values.model ?? 'auto') === 'auto' ? 'auto-sgb' : values.model;
  const gb = await startMachine(rom, { ...values, model });
  const candidates = [screenOf(gb)];
  await play(
    gb,
    { frames: values.frames ?? FRAMES, buttonsAt: await inputScript(values) },
    (frame) => {
      if (values.frames === undefined && frame % 60 === 59) candidates.push(screenOf(gb));
    },
  );
  if (values.frames !== undefined) return screenOf(gb);
  return candidates.reduce((best, next) => (detail(next) > detail(best) ? next : best));
}

/** @param {import('./pictures.js').Picture} screen */
export function previewCard(screen) {
  const { width, height, background, scale } = CARD;
  return paint(width, height, (cardX, cardY) => {
    const x = (cardX - width / 2) / scale + screen.width / 2;
    const y = (cardY - height / 2) / scale + screen.height / 2;
    const inside = x >= 0 && y >= 0 && x < screen.width && y < screen.height;
    return inside ? colourOf(screen, x, y) : background;
  });
}
