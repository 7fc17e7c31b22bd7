// The page's start: wires the toolbar and the player, and opens what the address or the export names.
import '../player/index.js';
import './install/feature.js';
import { acceptFiles, pickAndOpen } from './files/feature.js';
import { player, stage } from './game/current.js';
import { extensions } from './game/features.js';
import { openFromLibrary } from './game/open.js';
import { openUrl } from './game/open-url.js';
import { goOffline } from './offline/feature.js';
import { keepPlaces } from './resume/places.js';
import { watchSaves } from './saves/status.js';
import { configureForVisit, keepSettings } from './settings/stored.js';
import { anyDialogOpen, closeDialogs } from './ui/dialog.js';
import { attempt, notify, report } from './ui/notices.js';

const stateActions = () => import('./states/actions.js');

/** By the id of a toolbar button, or the name of a bound key. @type {Record<string, () => unknown>} */
const COMMANDS = {
  menu: async () => (anyDialogOpen() ? closeDialogs() : (await import('./menu/panel.js')).open()),
  library: async () => (await import('./library/panel.js')).open(),
  open: pickAndOpen,
  states: async () => (await import('./states/panel.js')).open(),
  'save-status': async () => (await import('./saves/panel.js')).open(),
  'save-state': async () => (await stateActions()).saveSlot(),
  'load-state': async () => (await stateActions()).loadSlot(),
  reset: async () => (await stateActions()).reset(),
  screenshot: async () => (await import('./capture/capture.js')).takeScreenshot(),
};

function wire() {
  player.fullscreenTarget = document.documentElement;
  for (const button of document.querySelectorAll('.toolbar button')) {
    button.addEventListener('click', () => attempt(COMMANDS[button.id]));
  }
  player.addEventListener('action', (event) => {
    const { name } = event.detail;
    if (!(name in COMMANDS)) return;
    event.preventDefault();
    if (stage.game || name === 'menu') attempt(COMMANDS[name]);
  });
  player.addEventListener('notice', ({ detail }) => notify(detail.message, { topic: 'player' }));
  player.addEventListener('error', (event) => report(/** @type {any} */ (event).detail));
  keepSettings();
  keepPlaces();
  watchSaves();
  acceptFiles();
}

async function openFirstGame() {
  const { rom, title, saveId, model, palette } = document.body.dataset;
  if (palette) configureForVisit({ palette });
  for (const { start } of extensions) if (await start?.()) return;
  if (rom) await openUrl(rom, { name: title, saveId, model });
  else if (history.state?.key) await openFromLibrary(history.state.key);
}

async function start() {
  wire();
  await attempt(openFirstGame);
  if (!stage.game) await attempt(async () => (await import('./welcome/welcome.js')).showWelcome());
  if (document.querySelector('link[rel=manifest]')) goOffline().catch(() => {});
}

start();
