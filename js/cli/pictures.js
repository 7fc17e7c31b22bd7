// PNG files, and how two pictures differ.
import { convertIndexedToRgb, decode, encode } from 'fast-png';

/** @typedef {{ width: number, height: number, data: Uint8Array }} Picture RGBA */

/** @param {Picture} picture */
export const encodePng = (picture) => encode({ ...picture, channels: 4, depth: 8 });

/**
 * A PNG of any colour type and depth, as RGBA that is opaque unless `keepAlpha`.
 * @param {Uint8Array} bytes
 * @returns {Picture}
 */
export function decodePng(bytes, { keepAlpha = false } = {}) {
  const png = decode(bytes);
  const { width, height, palette } = png;
  const samples = palette ? convertIndexedToRgb(png) : png.data;
  const channels = palette ? palette[0].length : png.channels;
  const depth = palette ? 8 : png.depth;
  const most = 2 ** depth - 1;
  /** @param {number} pixel @param {number} channel */
  const sample = (pixel, channel) => {
    if (depth >= 8) return samples[pixel * channels + channel];
    // Only greys are packed, and each row starts on a byte.
    const bit = (pixel % width) * depth;
    const byte = samples[Math.floor(pixel / width) * Math.ceil((width * depth) / 8) + (bit >> 3)];
    return (byte >> (8 - depth - (bit & 7))) & most;
  };
  const data = new Uint8Array(width * height * 4).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let channel = 0; channel < 3; channel++) {
      data[pixel * 4 + channel] = (sample(pixel, channels < 3 ? 0 : channel) * 255) / most;
    }
    if (keepAlpha && channels % 2 === 0) {
      data[pixel * 4 + 3] = (sample(pixel, channels - 1) * 255) / most;
    }
  }
  return { width, height, data };
}

/**
 * Pixels in 15-bit colour, the depth of the hardware.
 * @param {Uint8Array} rgba
 */
export function toRgb15(rgba) {
  const colours = new Uint16Array(rgba.length / 4);
  for (let i = 0, at = 0; i < colours.length; i++, at += 4) {
    colours[i] = (rgba[at] >> 3) | ((rgba[at + 1] >> 3) << 5) | ((rgba[at + 2] >> 3) << 10);
  }
  return colours;
}

/**
 * A picture whose pixels are chosen by their position.
 * @param {number} width
 * @param {number} height
 * @param {(x: number, y: number) => ArrayLike<number>} colourAt red, green, blue and maybe alpha
 * @returns {Picture}
 */
export function paint(width, height, colourAt) {
  const data = new Uint8Array(width * height * 4).fill(255);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) data.set(colourAt(x, y), (y * width + x) * 4);
  }
  return { width, height, data };
}

/** @param {Picture} picture @param {number} x @param {number} y */
export function colourOf({ width, data }, x, y) {
  const at = (Math.floor(y) * width + Math.floor(x)) * 4;
  return data.subarray(at, at + 3);
}

/** @param {Picture} picture @param {number} scale */
export const scaled = (picture, scale) =>
  paint(Math.round(picture.width * scale), Math.round(picture.height * scale), (x, y) =>
    colourOf(picture, (x + 0.5) / scale, (y + 0.5) / scale),
  );

/**
 * Compares two pictures of one size in 15-bit colour. `picture` shows both, and then the
 * differing pixels in red.
 * @param {Picture} got
 * @param {Picture} expected
 */
export function comparePictures(got, expected) {
  const { width, height } = got;
  const [ours, theirs] = [toRgb15(got.data), toRgb15(expected.data)];
  const differing = [...ours.keys()].filter((i) => ours[i] !== theirs[i]);
  const picture = paint(3 * width, height, (x, y) => {
    if (x < 2 * width) return colourOf(x < width ? got : expected, x % width, y);
    const at = y * width + (x % width);
    if (ours[at] !== theirs[at]) return [255, 0, 0];
    return colourOf(got, x % width, y).map((level) => 192 + level / 4);
  });
  const first = differing.length
    ? { x: differing[0] % width, y: Math.floor(differing[0] / width) }
    : null;
  return { count: differing.length, first, picture };
}
