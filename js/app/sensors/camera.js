// What a Pocket Camera sees: a picture file, or the webcam, which is on only while the game is
// taking pictures.

import { fill, h } from '../../common/dom.js';
import { player } from '../game/current.js';
import { openDialog } from '../ui/dialog.js';
import { hint, selectField } from '../ui/fields.js';
import { pickFiles } from '../ui/files.js';
import { button, dismiss, notify } from '../ui/notices.js';
import { attachSensor } from './attach.js';
import { Viewfinder } from './viewfinder.js';
import { Webcam } from './webcam.js';

/** @typedef {'user' | 'environment' | 'still'} Source */

// The sensor manages some 20 pictures a second at best.
const LOOK_EVERY_MS = 50;

const viewfinder = new Viewfinder();
const webcam = new Webcam();
/** With `still`, the view stays as it is. @type {Source} */
let source = 'user';
let lookedAt = 0;

/** @param {Source} next */
function useSource(next) {
  webcam.stop();
  source = next;
  dismiss('sensor');
}

/** @param {Blob} file */
async function usePicture(file) {
  const bitmap = await createImageBitmap(file).catch(() => null);
  if (!bitmap) return false;
  useSource('still');
  viewfinder.look(bitmap, bitmap.width, bitmap.height);
  bitmap.close();
  return true;
}

async function pickPicture() {
  const [file] = await pickFiles();
  if (file && !(await usePicture(file))) {
    throw new Error(`${file.name} is not a picture that this browser can read.`);
  }
}

/** @param {Error} error */
function giveUpWebcam({ message }) {
  useSource('still');
  notify(message, { topic: 'sensor', stay: true, actions: { 'Use a picture': pickPicture } });
}

/** @param {boolean} wanted */
function followGame(wanted) {
  if (source === 'still') return;
  if (wanted && !webcam.started) webcam.start(source).catch(giveUpWebcam);
  if (!wanted && webcam.started) webcam.stop();
  if (!webcam.hasPicture || performance.now() - lookedAt < LOOK_EVERY_MS) return;
  lookedAt = performance.now();
  viewfinder.look(webcam.video, webcam.video.videoWidth, webcam.video.videoHeight);
}

export function start() {
  /** @type {unknown} */
  let fedCartridge;
  let fedRevision = 0;
  const signal = attachSensor(({ cartridge }) => {
    followGame(cartridge.wantsPicture);
    if (cartridge === fedCartridge && viewfinder.revision === fedRevision) return;
    cartridge.setPicture(viewfinder.greys);
    fedCartridge = cartridge;
    fedRevision = viewfinder.revision;
  });
  player.addEventListener('pause', () => webcam.stop(), { signal });
  signal.addEventListener('abort', () => useSource(source));
}

/** @param {Uint8Array} bytes */
export async function takeFile(bytes) {
  const taken = await usePicture(new Blob([bytes.slice()]));
  if (taken) notify('The camera now sees that picture.', { topic: 'sensor' });
  return taken;
}

export function open() {
  /** @type {Array<[Source, string]>} */
  const sources = [
    ['user', 'Front camera'],
    ['environment', 'Back camera'],
    ['still', 'A still picture'],
  ];
  const view = h('div', { className: 'stack' });
  const { canvas } = viewfinder;
  Object.assign(canvas, {
    className: 'picture',
    role: 'img',
    ariaLabel: 'What the camera last saw',
  });
  const draw = () =>
    fill(
      view,
      viewfinder.revision > 0 && canvas,
      selectField('It sees', sources, source, useSource),
    );
  draw();
  openDialog(
    { title: 'Camera' },
    view,
    button('Choose a picture', () => pickPicture().then(draw)),
    hint('Your camera is on only while the game takes pictures. Nothing leaves this device.'),
  );
}
