// A page with embedded players, as an author would write it, and ways to look into them.
import { PROBE, probe } from './probe.js';

const FILL = 'body{margin:0} dotclock-player{width:100vw;height:100vh}';
let pages = 0;

/** Puts a page with the player's script on `site`, and returns its address. */
export function hostPage(site, body, { style = FILL, headers } = {}) {
  const name = `host-${++pages}`;
  site.put(`${name}.css`, style);
  const html = `<!doctype html><html lang="en"><title>Host</title>
    <meta name="viewport" content="width=device-width,initial-scale=1,viewport-fit=cover">
    <link rel="icon" href="icon.svg"><link rel="stylesheet" href="${name}.css">
    <script type="module" src="dotclock-player.js"></script>${body}`;
  return site.put(`${name}.html`, html, headers);
}

/** Runs in the page: `peek`, `frames` and `shown` look into the element with the id "player". */
export function lookInside(addresses) {
  const player = () => document.querySelector('dotclock-player');
  window.peek = (name, of = player()) => of?.gameBoy?.peek(addresses[name] ?? name);
  window.frameCount = (of) => peek('frames', of) + 256 * peek(addresses.frames + 1, of);
  window.part = (selector, of = player()) => of.shadowRoot.querySelector(selector);
  /** The canvas's colour at a point given as parts of its size. */
  window.shown = (x = 0.02, y = 0.02) => {
    const canvas = part('canvas');
    const copy = new OffscreenCanvas(1, 1).getContext('2d');
    copy.drawImage(canvas, -Math.floor(x * canvas.width), -Math.floor(y * canvas.height));
    return [...copy.getImageData(0, 0, 1, 1).data.slice(0, 3)];
  };
  window.setHidden = (hidden) => {
    Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  };
}

/** Runs in the page: the display refreshes only when `refresh(times, hertz)` says so. */
export function manualDisplay() {
  const waiting = new Map();
  let id = 0;
  let now = 0;
  window.requestAnimationFrame = (callback) => waiting.set(++id, callback) && id;
  window.cancelAnimationFrame = (request) => waiting.delete(request);
  window.displayRequests = () => waiting.size;
  /** Returns how many frames the probe counted meanwhile. */
  window.refresh = (times = 1, hertz = 60) => {
    const before = frameCount();
    for (let i = 0; i < times; i++) {
      now += 1000 / hertz;
      const callbacks = [...waiting.values()];
      waiting.clear();
      for (const callback of callbacks) callback(now);
    }
    return frameCount() - before;
  };
}

export const until = (page, condition, argument) =>
  page.waitForFunction(condition, argument, { polling: 20 });

export const untilStatus = (page, status) =>
  until(page, (wanted) => document.querySelector('dotclock-player')?.status === wanted, status);

/** Waits until `audioStats()[name]` passes `least`. `meanwhile` runs in the page at each look. */
export async function untilAudioStat(page, name, least, meanwhile = () => {}) {
  await until(
    page,
    `(${meanwhile})();
    player.audioStats().then((stats) => Object.assign(window, { stats }));
    window.stats?.${name} > ${least}`,
  );
}

/** A page with the helpers above, and `init` run before its own scripts. */
export async function newHost(site, t, { device, init = [] } = {}) {
  const page = await site.newPage(t, device);
  await page.context().addInitScript(lookInside, PROBE);
  for (const script of init) await page.addInitScript(script);
  return page;
}

/**
 * Opens a page with one player that runs `rom`. Unless `live`, it is muted and on a manual display,
 * so that exactly the frames that a test asks for are run.
 */
export async function openPlayer(site, t, options = {}) {
  const {
    rom = probe(),
    attributes = '',
    live = false,
    device,
    init = [],
    style,
    around = '',
  } = options;
  const page = await newHost(site, t, { device, init: live ? init : [manualDisplay, ...init] });
  const src = site.put(`game-${++pages}.gb`, rom);
  const tag = `<dotclock-player id="player" src="${src}" ${live ? '' : 'muted'} ${attributes}>`;
  await page.goto(hostPage(site, `${tag}</dotclock-player>${around}`, { style }));
  await start(page);
  if (!live) await page.evaluate(() => refresh(5));
  return page;
}

/** Waits for the game, and presses Play if that is asked for. */
export async function start(page) {
  await until(page, () => /ready|playing/.test(document.querySelector('dotclock-player')?.status));
  await page.evaluate(() => {
    player.play();
    player.focus();
  });
}

/** The buttons that the probe reads once short presses have run their course. */
export const heldButtons = (page) =>
  page.evaluate(() => {
    refresh(12);
    return peek('buttons');
  });

/** The centre and size of an element in the player. */
export const boxOf = (page, selector) =>
  page.evaluate((wanted) => {
    const root = document.querySelector('dotclock-player').shadowRoot;
    const { x, y, width, height } = [...root.querySelectorAll(wanted)]
      .map((element) => element.getBoundingClientRect())
      .find((box) => box.width > 0);
    return { x: x + width / 2, y: y + height / 2, width, height };
  }, selector);

export const control = (page, name) => boxOf(page, `[data-button=${name}]`);

/** Real touches: `touch(a, b)` leaves exactly those fingers on the glass. */
export async function touchScreen(page) {
  const session = await page.context().newCDPSession(page);
  const send = (type, touchPoints) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints });
  let down = [];
  async function touch(...points) {
    const next = points.flatMap((point, id) => (point ? [{ id, x: point.x, y: point.y }] : []));
    const lifted = down.filter(({ id }) => !points[id]);
    const added = next.length > down.length - lifted.length;
    if (lifted.length) await send('touchEnd', next.length ? lifted : []);
    if (next.length) await send(added ? 'touchStart' : 'touchMove', next);
    down = next;
  }
  touch.cancel = () => {
    down = [];
    return send('touchCancel', []);
  };
  return touch;
}
