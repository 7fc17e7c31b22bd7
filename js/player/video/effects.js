// Ghosting and smoothing, between the picture and the canvas. Loaded when one is switched on.
import { BORDER, HEIGHT, WIDTH } from '../../engine/index.js';
import { createContext } from './canvas.js';
import { SMOOTHING_SCALE } from './fit.js';
import { Ghosting } from './ghosting.js';
import { Smoother } from './smoothing.js';

/** Pixels, smoothed or not, on a canvas of their own. */
class Layer {
  #smoother;
  #source;
  #image;
  #context;

  /** @param {Int32Array} source @param {{ width: number, height: number }} size @param {boolean} smooth */
  constructor(source, size, smooth) {
    this.#source = source;
    this.#smoother = smooth ? new Smoother(size) : null;
    const buffer = /** @type {ArrayBuffer} */ ((this.#smoother?.pixels ?? source).buffer);
    const width = size.width * (smooth ? SMOOTHING_SCALE : 1);
    this.#image = new ImageData(new Uint8ClampedArray(buffer), width);
    this.#context = createContext(this.#image);
  }

  draw() {
    this.#smoother?.enlarge(this.#source);
    this.#context.putImageData(this.#image, 0, 0);
    return this.#context.canvas;
  }
}

export class Effects {
  /** Whether the picture goes on changing, even if the game's does not. */
  fading = false;
  /** The border as it should be shown, if that differs. @type {HTMLCanvasElement | undefined} */
  border;

  #ghosting;
  #game;
  #smoothing;
  /** @type {ImageData | undefined} */
  #borderSource;

  /**
   * @param {Int32Array} shown The game's picture. The screen keeps it current.
   * @param {{ ghosting: boolean, smoothing: boolean }} options
   */
  constructor(shown, { ghosting, smoothing }) {
    this.#smoothing = smoothing;
    this.#ghosting = ghosting ? new Ghosting(shown) : null;
    this.#game = new Layer(
      this.#ghosting?.pixels ?? shown,
      { width: WIDTH, height: HEIGHT },
      smoothing,
    );
  }

  /** @param {ImageData} image */
  setBorder(image) {
    if (!this.#smoothing || image === this.#borderSource) return;
    this.#borderSource = image;
    this.border = new Layer(new Int32Array(image.data.buffer), BORDER, true).draw();
  }

  /** @param {boolean} monochrome @param {boolean} nextFrame False to show the picture with no trail. */
  draw(monochrome, nextFrame) {
    if (!nextFrame) this.#ghosting?.settle();
    this.fading = this.#ghosting?.step(monochrome) ?? false;
    return this.#game.draw();
  }
}
