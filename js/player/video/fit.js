/** A cell of the LCD grid needs this many device pixels to look like one. */
const MIN_GRID_SCALE = 3;
/** Beyond this, smoothing the rest of the way blurs by a small part of a game pixel. */
const MAX_PRESCALE = 8;
/** What the smoothing filter enlarges by. */
export const SMOOTHING_SCALE = 4;

/**
 * How to show a picture in a box, so that all its pixels are the same size and sharp. The canvas
 * holds the picture enlarged by a whole `prescale`. Where that is not the whole way, the browser
 * smooths the rest, which touches only the edges between pixels.
 *
 * @param {{ width: number, height: number }} picture In game pixels.
 * @param {{ width: number, height: number }} box In CSS pixels.
 * @param {number} pixelRatio
 * @param {{ scaling: "fit" | "integer", lcd: boolean, smoothing?: boolean }} options
 */
export function fitPicture(picture, box, pixelRatio, { scaling, lcd, smoothing }) {
  const room = pixelRatio * Math.min(box.width / picture.width, box.height / picture.height);
  const whole = Math.floor(room + 1e-3);
  const exact = whole >= 1 && (scaling === 'integer' || room - whole < 0.02);
  const scale = exact ? whole : room;
  const grid = lcd && scale >= MIN_GRID_SCALE - 0.5;
  const nearest = Math.max(1, Math.min(MAX_PRESCALE, Math.round(scale)));
  const prescale = exact ? (grid ? whole : 1) : nearest;
  return {
    width: Math.round(picture.width * scale) / pixelRatio,
    height: Math.round(picture.height * scale) / pixelRatio,
    prescale: smoothing && !grid ? SMOOTHING_SCALE : prescale,
    smooth: !exact || Boolean(smoothing),
    grid,
  };
}
