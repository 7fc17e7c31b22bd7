// What the screen shows while it has no game: the demo, and the last game if there was one.

import { fill, h } from '../../common/dom.js';
import { describeRom } from '../../engine/index.js';
import { showPoster } from '../../player/video/poster.js';
import { listGames } from '../../storage/library.js';
import { current, DEMO_NAME, player } from '../game/current.js';
import { demoRom, hasDemo, openDemo } from '../game/demo.js';
import { runCommand } from '../game/features.js';
import { openFromLibrary } from '../game/open.js';
import { anyDialogOpen } from '../ui/dialog.js';
import { byId } from '../ui/dom.js';
import { button, notify } from '../ui/notices.js';
import { canvasOf, pictureOf } from '../ui/pictures.js';

/** @param {HTMLElement} art */
async function drawDemo(art) {
  const rom = await demoRom();
  const info = await describeRom(rom);
  await showPoster({ rom, info }, info.preferredModel, (gameBoy) => {
    fill(art, canvasOf(new ImageData(new Uint8ClampedArray(gameBoy.pixels()), 160)));
    return !current.game;
  });
}

/**
 * The demo's title says "Press A", so A, Start and the picture itself take the first offer.
 * @param {HTMLElement} art
 * @param {HTMLButtonElement} offer
 */
function startOnPress(art, offer) {
  const start = () => !current.game && !anyDialogOpen() && offer.click();
  art.addEventListener('click', start);
  player.addEventListener('action', ({ detail }) => detail.name === 'start' && start());
  // Without a game, the player leaves the keyboard alone.
  addEventListener('keydown', ({ code, repeat, ctrlKey, metaKey, target }) => {
    if (repeat || ctrlKey || metaKey || (target !== document.body && target !== player)) return;
    const { keys } = player.settings;
    if (keys.a?.includes(code) || keys.start?.includes(code)) start();
  });
}

export async function showWelcome() {
  const [last] = await listGames({ count: 1 }).catch(({ message }) => {
    notify(`Your library could not be read. ${message}`, { topic: 'library' });
    return [];
  });
  if (current.game) return;
  const returning = last && last.name !== DEMO_NAME;
  const art = h('div', { className: 'art', 'aria-hidden': true });
  const buttons = [
    returning && button('Continue', () => openFromLibrary(last.key)),
    hasDemo() && button(returning ? 'Demo' : 'Play the demo', openDemo),
    button(returning ? 'Open' : 'Open a game', () => runCommand('open')),
  ].flatMap((item) => item || []);
  buttons[0].className = 'primary';
  if (returning || hasDemo()) startOnPress(art, buttons[0]);
  const line = returning
    ? h('p', {}, last.name)
    : h('p', { className: 'tagline' }, 'Drop a Game Boy or Color ROM anywhere to play it.');
  const offer = h('div', { className: 'offer' }, line, h('div', { className: 'actions' }, buttons));
  fill(byId('welcome'), art, offer);
  byId('welcome').hidden = false;
  if (returning) fill(art, last.cover && pictureOf(last.cover, ''));
  // Without its picture the offer stands just the same.
  else if (hasDemo()) drawDemo(art).catch(() => {});
}
