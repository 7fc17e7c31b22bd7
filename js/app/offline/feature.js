// The page's side of the service worker: offline use and updates.

import { current, player } from '../game/current.js';
import { byId } from '../ui/dom.js';
import { ICONS } from '../ui/icons.js';
import { notify } from '../ui/notices.js';

const WAIT_FOR_PLAY_MS = 15_000;
const HEAD_START_MS = 1500;

/** @type {ServiceWorkerRegistration | undefined} */
let registration;

const updateReady = () => Boolean(registration?.waiting && registration.active);

/** @returns {Promise<boolean>} false if another tab still needs the old version */
async function switchVersion() {
  const waiting = registration?.waiting;
  if (!waiting) return true;
  waiting.addEventListener('statechange', () => waiting.state === 'activated' && location.reload());
  const { port1, port2 } = new MessageChannel();
  waiting.postMessage('take-over', [port2]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
  });
}

async function applyUpdate() {
  if (!(await switchVersion())) notify("Close Dotclock's other tabs first, then update.");
}

function onWaiting() {
  if (!updateReady()) return;
  byId('menu').dataset.flag = 'update';
  // A page that nobody has touched has nothing to interrupt.
  const untouched = !current.game && navigator.userActivation?.hasBeenActive === false;
  if (untouched) switchVersion();
}

/** The first visit caches the whole site, which must not compete with the game's first frames. */
async function gameIsUnderWay() {
  const pause = (/** @type {number} */ ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const played = new Promise((resolve) => player.addEventListener('play', resolve, { once: true }));
  if (player.status === 'ready') await Promise.race([played, pause(WAIT_FOR_PLAY_MS)]);
  await pause(HEAD_START_MS);
}

async function goOffline() {
  if (!navigator.serviceWorker?.controller) await gameIsUnderWay();
  // Plain HTTP, a sandbox or a private window has none, and the page works without.
  registration = await navigator.serviceWorker?.register('service-worker.js');
  const watch = () => registration?.installing?.addEventListener('statechange', onWaiting);
  registration?.addEventListener('updatefound', watch);
  watch();
  onWaiting();
  const refill = () => registration?.active?.postMessage('refill');
  refill();
  // An installed app may stay open for weeks without a navigation, which is when browsers look.
  document.addEventListener('visibilitychange', () => {
    if (document.hidden) return;
    registration?.update().catch(() => {});
    refill();
  });
}

/** @type {import('../game/features.js').Feature} */
export default {
  pageMenu: () => [updateReady() && { label: 'Update now', icon: ICONS.update, run: applyUpdate }],
  // The single-file page has no manifest, and needs no worker.
  ready: () => document.querySelector('link[rel=manifest]') && goOffline().catch(() => {}),
};
