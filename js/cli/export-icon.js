// The icon of an exported game, in the sizes that tabs and home screens ask for.
import { toBase64 } from '../common/bytes.js';
import { refusal } from '../common/refusal.js';
import { readFile } from './files.js';
import { colourOf, decodePng, encodePng, paint } from './pictures.js';

/** @typedef {import('./pictures.js').Picture} Picture */

const SIDES = { min: 16, max: 2048 };
const PNG_START = '89504e470d0a1a0a0000000d49484452';
/** A home screen may cut a maskable icon to a circle of 80% of its side. */
const MASKABLE = { side: 512, picture: 320 };
const TAB_ICON = 'icon-192.png';

/** @param {string} file */
export function readIcon(file) {
  /** @param {string} cause */
  const bad = (cause) => refusal('bad-icon', `${file} cannot be the icon: ${cause}.`);
  const bytes = readFile(file);
  if (bytes.length < 24 || bytes.toString('hex', 0, 16) !== PNG_START) throw bad('it is no PNG');
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  if (width !== height || width < SIDES.min || width > SIDES.max) {
    const wanted = `a square of ${SIDES.min} to ${SIDES.max} pixels`;
    throw bad(`it is ${width} x ${height}, and must be ${wanted}`);
  }
  try {
    return decodePng(bytes, { keepAlpha: true });
  } catch {
    throw bad('it is damaged or cut short');
  }
}

/** The square in the middle of a screenshot. @param {Picture} screen */
export const iconOfScreen = (screen) =>
  paint(screen.height, screen.height, (x, y) =>
    colourOf(screen, x + (screen.width - screen.height) / 2, y),
  );

/** Enlarging keeps pixel art sharp, and reducing averages. @param {Picture} icon @param {number} side */
function resized({ width, data }, side) {
  /** @param {number} at */
  const span = (at) => {
    const first = Math.floor((at * width) / side);
    return [first, Math.max(first + 1, Math.floor(((at + 1) * width) / side))];
  };
  return paint(side, side, (x, y) => {
    const [[left, right], [top, bottom]] = [span(x), span(y)];
    const sums = [0, 0, 0];
    let alpha = 0;
    for (let row = top; row < bottom; row++) {
      for (let at = (row * width + left) * 4; at < (row * width + right) * 4; at += 4) {
        for (let i = 0; i < 3; i++) sums[i] += data[at + i] * data[at + 3];
        alpha += data[at + 3];
      }
    }
    return [...sums.map((sum) => sum / (alpha || 1)), alpha / ((right - left) * (bottom - top))];
  });
}

/** @param {Picture} icon @param {string} background #rrggbb */
function maskable(icon, background) {
  const { side, picture } = MASKABLE;
  const { data } = resized(icon, picture);
  const ground = [...Buffer.from(background.slice(1), 'hex')];
  const margin = (side - picture) / 2;
  return paint(side, side, (x, y) => {
    if (Math.min(x, y) < margin || Math.max(x, y) >= side - margin) return ground;
    const at = ((y - margin) * picture + x - margin) * 4;
    return ground.map((level, i) => level + ((data[at + i] - level) * data[at + 3]) / 255);
  });
}

/** They take the places of the site's own. @param {Picture} icon @param {string} background */
export const iconFiles = (icon, background) =>
  new Map([
    [TAB_ICON, encodePng(resized(icon, 192))],
    ['icon-512.png', encodePng(resized(icon, 512))],
    ['icon-maskable.png', encodePng(maskable(icon, background))],
  ]);

/** @param {string} page @param {Picture} [inline] for a page that has no files beside it */
export function withIcon(page, inline) {
  const address = inline
    ? `data:image/png;base64,${toBase64(encodePng(resized(inline, 64)))}`
    : TAB_ICON;
  return page.replace(/(?<=<link rel="icon" href=")[^"]*/, address);
}
