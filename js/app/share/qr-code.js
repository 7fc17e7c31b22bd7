import { encode } from 'uqr';
import { h } from '../../common/dom.js';

/** The bytes that the largest QR code holds. */
export const QR_CAPACITY = 2953;
const QUIET_MODULES = 4;
const PIXELS_PER_MODULE = 6;

/**
 * Black on white in either colour scheme, since many scanners read nothing else.
 * @param {string} text at most QR_CAPACITY long
 */
export function qrCode(text) {
  const { data, size } = encode(text, { ecc: 'L', boostEcc: true, border: QUIET_MODULES });
  const side = size * PIXELS_PER_MODULE;
  const canvas = h('canvas', {
    width: side,
    height: side,
    className: text.length > QR_CAPACITY / 8 ? 'qr-code dense' : 'qr-code',
    role: 'img',
    'aria-label': 'QR code of the link',
  });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  context.scale(PIXELS_PER_MODULE, PIXELS_PER_MODULE);
  data.forEach((row, y) => {
    row.forEach((dark, x) => {
      context.fillStyle = dark ? '#000' : '#fff';
      context.fillRect(x, y, 1, 1);
    });
  });
  return canvas;
}
