import assert from 'node:assert/strict';
import { test } from 'node:test';
import { encode } from 'fast-png';
import { cameraCartridge, tiltCartridge, tiltOf } from '../../js/support/sensor-cartridges.js';
import { useSite } from '../support/browser.js';
import {
  AUTOPLAY,
  button,
  closeDialog,
  counterGame,
  drop,
  fromMenu,
  gameIs,
  notice,
  peekBecomes,
  pick,
  until,
  WINDOW,
} from './support.js';

const site = useSite({ args: [...AUTOPLAY, '--use-fake-device-for-media-stream'], full: true });

async function play(t, rom, { init, ...options } = {}) {
  const page = await site.newPage(t, { ...WINDOW, ...options });
  if (init) await page.addInitScript(init);
  await page.goto(`${site.url}?rom=${site.put('game.gb', rom)}`);
  await until(page, () => ['ready', 'playing'].includes(window.player?.status));
  await page.evaluate(() => player.play());
  return page;
}

/** In the sensor's steps, of which gravity is 112. */
const tiltBecomes = (page, x, y) =>
  until(page, `(${tiltOf})(player.gameBoy).every((got, i) => Math.abs(got - [${x}, ${y}][i]) < 2)`);

test('keys and the right stick tilt the cartridge', async (t) => {
  const page = await play(t, tiltCartridge);
  await notice(page, 'use I, J, K and L').waitFor();
  await page.keyboard.down('l');
  await page.keyboard.down('i');
  await tiltBecomes(page, 67, -67);
  await page.keyboard.up('l');
  await page.keyboard.up('i');
  await tiltBecomes(page, 0, 0);
  await page.evaluate(() => {
    const pad = { id: 'pad', mapping: 'standard', buttons: [], axes: [0, 0, -1, 0.05] };
    navigator.getGamepads = () => [null, pad];
  });
  await tiltBecomes(page, -67, 0);
});

const hold = (page, beta, gamma) =>
  page.evaluate(
    (angles) => dispatchEvent(new DeviceOrientationEvent('deviceorientation', angles)),
    { beta, gamma },
  );

test('a phone tilts it from however it was held, either way up, once allowed', async (t) => {
  const init = () => {
    DeviceOrientationEvent.requestPermission = async () => {
      window.askedWithinTap = navigator.userActivation.isActive;
      return 'granted';
    };
  };
  const page = await play(t, tiltCartridge, { init, hasTouch: true });
  await button(page, 'Allow motion').tap();
  await until(page, () => window.askedWithinTap);
  await hold(page, 40, 0);
  await hold(page, 70, 0);
  await tiltBecomes(page, 0, 56);

  // With its top to the left, the device's bottom edge is the screen's right one.
  await page.evaluate(() => Object.defineProperty(screen.orientation, 'angle', { value: 90 }));
  await hold(page, 0, -40);
  await hold(page, 0, -10);
  await tiltBecomes(page, 0, -56);
  await hold(page, 30, -40);
  await tiltBecomes(page, 56, 0);

  await (await fromMenu(page, 'Tilt')).getByRole('switch').uncheck();
  await closeDialog(page);
  await tiltBecomes(page, 0, 0);
});

test('an iPad, whose screen counts its angle from landscape, tilts the same way', async (t) => {
  const init = () => {
    window.orientation = 0;
    Object.defineProperty(screen.orientation, 'angle', { value: 90 });
  };
  const page = await play(t, tiltCartridge, { init });
  await notice(page, /tilt/i).waitFor();
  await hold(page, 40, 0);
  await hold(page, 70, 0);
  await tiltBecomes(page, 0, 56);
});

function watchCamera() {
  const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  window.asked = 0;
  window.tracks = [];
  window.cameraIsOn = () => tracks.some((track) => track.readyState === 'live');
  navigator.mediaDevices.getUserMedia = async (constraints) => {
    window.asked++;
    if (window.refuse) throw new DOMException('Permission denied', 'NotAllowedError');
    const stream = await ask(constraints);
    tracks.push(...stream.getTracks());
    return stream;
  };
}

const [LEFT, RIGHT, PICTURES] = [0xc000, 0xc001, 0xc002];

test('the webcam is on only while the game takes pictures', async (t) => {
  const page = await play(t, cameraCartridge, { init: watchCamera, permissions: ['camera'] });
  await (await fromMenu(page, 'Camera')).getByLabel('It sees').selectOption('Back camera');
  await closeDialog(page);
  await peekBecomes(page, PICTURES, 0);
  assert.equal(await page.evaluate(() => asked), 0);

  // Until the webcam is on, the game sees a light grey. Chromium's test pattern is a darker green.
  await page.keyboard.down('x');
  await peekBecomes(page, RIGHT, 0xff);
  assert.equal(await page.evaluate(() => cameraIsOn()), true);
  await page.evaluate(() => player.pause());
  await until(page, () => !cameraIsOn());
  await page.evaluate(() => player.play());
  await page.keyboard.up('x');
  await until(page, () => asked === 2 && tracks.length === 2);
  await until(page, () => !cameraIsOn());

  await page.keyboard.down('x');
  await until(page, () => cameraIsOn());
  await drop(page, { 'counter.gb': counterGame() });
  await gameIs(page, 'counter');
  await until(page, () => !cameraIsOn());
});

/** Twice as wide as the sensor's view, with one half black. */
const halves = (darkHalf) =>
  encode({
    width: 64,
    height: 28,
    channels: 1,
    data: new Uint8Array(64 * 28).map((_, i) => ((i & 32) >> 5 === darkHalf ? 0 : 255)),
  });

test('with the webcam refused, the game sees a picked or dropped picture', async (t) => {
  const page = await play(t, cameraCartridge, { init: watchCamera });
  const panel = await fromMenu(page, 'Camera');
  await pick(page, button(panel, 'Choose a picture'), { 'notes.txt': 'no picture' });
  await notice(page, 'notes.txt is not a picture').waitFor();
  await closeDialog(page);

  await page.evaluate(() => {
    window.refuse = true;
  });
  await page.keyboard.down('x');
  const refusal = notice(page, 'did not allow the camera');
  await pick(page, button(refusal, 'Use a picture'), { 'left.png': halves(0) });
  await page.evaluate(() => player.hold(['a']));
  await peekBecomes(page, LEFT, 0xff);
  await peekBecomes(page, RIGHT, 0);
  await drop(page, { 'right.png': halves(1) });
  await peekBecomes(page, LEFT, 0);
  await peekBecomes(page, RIGHT, 0xff);
  assert.equal(await page.evaluate(() => asked), 1);
});
