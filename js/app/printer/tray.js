// The prints of this visit, newest first.

import { h } from '../../common/dom.js';
import { download } from '../../common/files.js';
import { current } from '../game/current.js';
import { runCommand } from '../game/features.js';
import { timeStamp } from '../ui/format.js';
import { notify } from '../ui/notices.js';
import { canvasOf } from '../ui/pictures.js';

/** A game can print for ever. */
const MOST_PRINTS = 100;
/** iOS makes no larger canvas. */
const MOST_CANVAS_PIXELS = 4096 * 4096;

/** @typedef {{ picture: ImageData, name: string, number: number }} TrayPrint */

export const tray = {
  /** @type {TrayPrint[]} */
  prints: [],
  /** Pixels to a dot in a saved PNG. */
  scale: 4,
};
let printed = 0;

/** @param {TrayPrint} print */
export async function savePng({ picture, name }) {
  const room = Math.floor(Math.sqrt(MOST_CANVAS_PIXELS / (picture.width * picture.height)));
  const scale = Math.min(tray.scale, room);
  const canvas = h('canvas', { width: picture.width * scale, height: picture.height * scale });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  context.imageSmoothingEnabled = false;
  context.drawImage(canvasOf(picture), 0, 0, canvas.width, canvas.height);
  /** @type {Blob | null} */
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error('The browser could not make a picture of this size.');
  download(png, `${name}.png`);
}

/** @param {import('../../engine/printer.js').Print} print */
export function addToTray({ width, height, pixels }) {
  const print = {
    picture: new ImageData(new Uint8ClampedArray(pixels.buffer), width, height),
    name: `${current.game?.name ?? 'Game Boy'} print ${timeStamp()}`,
    number: ++printed,
  };
  tray.prints = [print, ...tray.prints.slice(0, MOST_PRINTS - 1)];
  notify('The printer has a print for you.', {
    topic: 'printer',
    stay: true,
    actions: {
      'Save PNG': () => savePng(print),
      Show: () => runCommand('printer'),
    },
  });
}
