// Enlarges pixel art with its staircases rounded off, by the rules of Hyllian's xBR (level 2).
// Each corner of a pixel E is judged from these neighbours, here for the lower right one:
//
//        B  C
//     D  E  F  F4
//     G  H  I  I4
//        H5 I5
//
// If the colours change less along H-F than along E-I, an edge runs that way and cuts the corner off.
import { SMOOTHING_SCALE } from './fit.js';

/** Neighbours are up to this far away. */
const MARGIN = 2;
const SHALLOW = 1;
const STEEP = 2;
/** The direction of each corner from the centre. */
const CORNERS = [
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
];

/**
 * How much of each small pixel lies beyond the edge, in 256ths, row by row.
 * @param {number} slopes SHALLOW, STEEP, both, or 0 for 45 degrees.
 */
function coverage(slopes) {
  const samples = 16;
  const side = SMOOTHING_SCALE * samples;
  const covered = new Uint16Array(SMOOTHING_SCALE ** 2);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const x = (column + 0.5) / side;
      const y = (row + 0.5) / side;
      const beyond =
        x + y > 1.5 || (slopes & SHALLOW && x / 2 + y > 1) || (slopes & STEEP && x + y / 2 > 1);
      if (beyond)
        covered[
          Math.floor(y * SMOOTHING_SCALE) * SMOOTHING_SCALE + Math.floor(x * SMOOTHING_SCALE)
        ]++;
    }
  }
  return covered;
}

const COVERAGE = [0, SHALLOW, STEEP, SHALLOW | STEEP].map(coverage);

/** How unlike two RGBA pixels look. Brightness counts most. @param {number} a @param {number} b */
function distance(a, b) {
  if (a === b) return 0;
  const red = (a & 0xff) - (b & 0xff);
  const green = ((a >> 8) & 0xff) - ((b >> 8) & 0xff);
  const blue = ((a >> 16) & 0xff) - ((b >> 16) & 0xff);
  const luma = (77 * red + 150 * green + 29 * blue) >> 8;
  const alpha = (a >>> 24) - (b >>> 24);
  return 12 * (Math.abs(luma) + Math.abs(alpha)) + Math.abs(blue - luma) + Math.abs(red - luma);
}

/** @param {number} from @param {number} to @param {number} part Of `to`, in 256ths. */
function mix(from, to, part) {
  const lanes = 0x00ff00ff;
  const even = Math.imul(from & lanes, 256 - part) + Math.imul(to & lanes, part);
  const odd = Math.imul((from >> 8) & lanes, 256 - part) + Math.imul((to >> 8) & lanes, part);
  return ((even >> 8) & lanes) | (odd & ~lanes);
}

export class Smoother {
  #width;
  #height;
  /** The source, with its outermost pixels repeated around it. */
  #padded;

  /** @param {{ width: number, height: number }} size Of the source. */
  constructor({ width, height }) {
    this.#width = width;
    this.#height = height;
    this.#padded = new Int32Array((width + 2 * MARGIN) * (height + 2 * MARGIN));
    /** The result of the last enlarge(). */
    this.pixels = new Int32Array(width * height * SMOOTHING_SCALE ** 2);
  }

  /** Allocates nothing. @param {Int32Array} source */
  enlarge(source) {
    this.#pad(source);
    const { pixels } = this;
    const padded = this.#padded;
    const width = this.#width;
    const stride = width + 2 * MARGIN;
    const line = width * SMOOTHING_SCALE;
    for (let y = 0; y < this.#height; y++) {
      const top = y * SMOOTHING_SCALE * line;
      for (let x = 0; x < line; x++)
        pixels[top + x] = source[y * width + ((x / SMOOTHING_SCALE) | 0)];
      for (let row = 1; row < SMOOTHING_SCALE; row++)
        pixels.copyWithin(top + row * line, top, top + line);
      for (let x = 0; x < width; x++) {
        const at = (y + MARGIN) * stride + x + MARGIN;
        const e = padded[at];
        if (e === padded[at - 1] && e === padded[at + 1]) continue;
        for (let corner = 0; corner < CORNERS.length; corner++) {
          const dx = CORNERS[corner][0];
          const dy = CORNERS[corner][1];
          if (e !== padded[at + dx] && e !== padded[at + dy * stride])
            this.#cutCorner(at, top + x * SMOOTHING_SCALE, dx, dy);
        }
      }
    }
  }

  /** @param {Int32Array} source */
  #pad(source) {
    const width = this.#width;
    const height = this.#height;
    const padded = this.#padded;
    let to = 0;
    for (let y = -MARGIN; y < height + MARGIN; y++) {
      const row = Math.min(Math.max(y, 0), height - 1) * width;
      for (let x = -MARGIN; x < width + MARGIN; x++)
        padded[to++] = source[row + Math.min(Math.max(x, 0), width - 1)];
    }
  }

  /**
   * Whether an edge goes on for two more pixels. A corner between two such is a box's, and is kept.
   * @param {number} at @param {number} along @param {number} across Steps in the padded source.
   */
  #runsStraight(at, along, across) {
    const p = this.#padded;
    for (let next = at + along, count = 0; count < 2; next += along, count++)
      if (p[next] !== p[at] || p[next + across] === p[at]) return false;
    return true;
  }

  /**
   * @param {number} at E, in the padded source. @param {number} block Its first pixel in the result.
   * @param {number} dx @param {number} dy The corner.
   */
  #cutCorner(at, block, dx, dy) {
    const p = this.#padded;
    const down = dy * (this.#width + 2 * MARGIN);
    const b = p[at - down];
    const c = p[at - down + dx];
    const d = p[at - dx];
    const e = p[at];
    const f = p[at + dx];
    const g = p[at + down - dx];
    const h = p[at + down];
    const i = p[at + down + dx];
    const i4 = p[at + down + 2 * dx];
    const i5 = p[at + 2 * down + dx];
    if (e !== i && this.#runsStraight(at, -down, dx) && this.#runsStraight(at, -dx, down)) return;
    const f4 = p[at + 2 * dx];
    const h5 = p[at + 2 * down];
    const along =
      distance(e, c) + distance(e, g) + distance(i, f4) + distance(i, h5) + 4 * distance(h, f);
    const across =
      distance(h, d) + distance(h, i5) + distance(f, i4) + distance(f, b) + 4 * distance(e, i);
    if (along >= across) return;

    const shallow = 2 * distance(f, g) <= distance(h, c) && e !== g && d !== g;
    const steep = 2 * distance(h, c) <= distance(f, g) && e !== c && b !== c;
    const covered = COVERAGE[(shallow ? SHALLOW : 0) | (steep ? STEEP : 0)];
    const color = distance(e, f) <= distance(e, h) ? f : h;
    const { pixels } = this;
    const line = this.#width * SMOOTHING_SCALE;
    const last = SMOOTHING_SCALE - 1;
    for (let y = 0; y <= last; y++) {
      for (let x = 0; x <= last; x++) {
        const part = covered[y * SMOOTHING_SCALE + x];
        const to = block + (dy > 0 ? y : last - y) * line + (dx > 0 ? x : last - x);
        if (part) pixels[to] = mix(pixels[to], color, part);
      }
    }
  }
}
