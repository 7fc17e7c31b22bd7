// Covers and thumbnails, which are stored as the bytes of a PNG.
import { toBase64 } from '../../common/bytes.js';
import { h } from '../../common/dom.js';

/** @param {ImageData} picture */
export function canvasOf(picture) {
  const canvas = h('canvas', { width: picture.width, height: picture.height });
  canvas.getContext('2d')?.putImageData(picture, 0, 0);
  return canvas;
}

/** @param {ImageData} picture @returns {Promise<Uint8Array | undefined>} */
export async function toPng(picture) {
  /** @type {Blob | null} */
  const blob = await new Promise((resolve) => canvasOf(picture).toBlob(resolve));
  return blob ? new Uint8Array(await blob.arrayBuffer()) : undefined;
}

/**
 * @param {Uint8Array | undefined} png
 * @param {string} standIn shown when there is no picture
 */
export const pictureOf = (png, standIn) =>
  png
    ? h('img', { className: 'picture', alt: '', src: `data:image/png;base64,${toBase64(png)}` })
    : h('span', { className: 'picture', 'aria-hidden': true }, standIn);
