// Turns a picture or a video frame into what the Pocket Camera's sensor sees.

import { h } from '../../common/dom.js';
import { CAMERA_HEIGHT, CAMERA_WIDTH } from '../../engine/cartridge.js';

export class Viewfinder {
  greys = new Uint8Array(CAMERA_WIDTH * CAMERA_HEIGHT).fill(0x80);
  /** Counts the changes to `greys`. */
  revision = 0;
  /** Shows `greys`. */
  canvas = h('canvas', { width: CAMERA_WIDTH, height: CAMERA_HEIGHT });
  #context = /** @type {CanvasRenderingContext2D} */ (
    this.canvas.getContext('2d', { willReadFrequently: true })
  );

  /**
   * Fills the view with the middle of `source`.
   * @param {CanvasImageSource} source
   * @param {number} width
   * @param {number} height
   */
  look(source, width, height) {
    const context = this.#context;
    const scale = Math.max(CAMERA_WIDTH / width, CAMERA_HEIGHT / height);
    const [left, top] = [(CAMERA_WIDTH - width * scale) / 2, (CAMERA_HEIGHT - height * scale) / 2];
    context.fillStyle = 'white'; // behind a transparent picture
    context.fillRect(0, 0, CAMERA_WIDTH, CAMERA_HEIGHT);
    context.imageSmoothingQuality = 'high';
    context.drawImage(source, left, top, width * scale, height * scale);

    const image = context.getImageData(0, 0, CAMERA_WIDTH, CAMERA_HEIGHT);
    const { data } = image;
    for (let i = 0, at = 0; i < this.greys.length; i++, at += 4) {
      this.greys[i] = (77 * data[at] + 150 * data[at + 1] + 29 * data[at + 2]) >> 8;
      data.fill(this.greys[i], at, at + 3);
    }
    context.putImageData(image, 0, 0);
    this.revision++;
  }
}
