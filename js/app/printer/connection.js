// Keeps a printer in the page's machine, through changes of game, and collects what it prints.
import { Printer } from '../../engine/printer.js';
import { current, player } from '../game/current.js';
import { addToTray } from './tray.js';

const POLL_FRAMES = 10;
/** A print with no bottom margin may be the first part of a long one. After this it is taken as whole. */
const TEAR_OFF_FRAMES = 300;

/** @type {Printer | null} */
let printer = null;
/** @type {(() => void) | null} */
let removeHook = null;
let frames = 0;
let idleFrames = TEAR_OFF_FRAMES;

export const isConnected = () => removeHook !== null;
export const isBusy = () => printer?.busy ?? false;

/** @param {boolean} tearOff */
export function collect(tearOff) {
  for (const print of printer?.takePrints({ tearOff }) ?? []) addToTray(print);
}

function poll() {
  if (!printer || ++frames % POLL_FRAMES) return;
  idleFrames = printer.busy ? 0 : idleFrames + POLL_FRAMES;
  if (idleFrames <= TEAR_OFF_FRAMES) collect(idleFrames === TEAR_OFF_FRAMES);
}

function unplug() {
  collect(true);
  printer?.dispose();
  printer = null;
}

function plugIn() {
  unplug();
  idleFrames = 0;
  if (player.gameBoy) printer = new Printer(player.gameBoy);
}

/** Does nothing while the link port is taken. */
export function connect() {
  if (current.linkPort) return;
  current.linkPort = { name: 'the printer', unplug: disconnect };
  plugIn();
  removeHook = player.addFrameHook(poll);
  player.addEventListener('load', plugIn);
  player.addEventListener('unload', unplug);
}

export function disconnect() {
  if (!isConnected()) return;
  current.linkPort = null;
  unplug();
  removeHook?.();
  removeHook = null;
  player.removeEventListener('load', plugIn);
  player.removeEventListener('unload', unplug);
}
