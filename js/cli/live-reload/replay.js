// Runs in the page of `dotclock serve --replay`: takes each new build to where the last one was.
import { Recorder, replay } from './button-log.js';

/**
 * What a tab leaves for its next page.
 * @typedef {object} Left
 * @property {string} hash of the build
 * @property {number} ticks
 * @property {import('./button-log.js').Log | null} log
 */

const VERSION = 1;
const KEY = `dotclock-replay ${document.body.dataset.saveId}`;

const player = /** @type {import('../../player/element.js').DotclockPlayer} */ (
  document.querySelector('dotclock-player')
);
/** @type {Recorder | undefined} */
let recorder;

/** @returns {Left | undefined} */
function takeLeft() {
  const left = JSON.parse(sessionStorage.getItem(KEY) ?? '{}');
  sessionStorage.removeItem(KEY);
  return left.version === VERSION ? left : undefined;
}

/** @param {import('./button-log.js').Log} log @param {import('../../engine/index.js').GameBoy} gameBoy */
function returnTo(log, gameBoy) {
  const before = gameBoy.saveState();
  let frameAt;
  let moment;
  try {
    gameBoy.reset();
    frameAt = replay(log, gameBoy);
    moment = gameBoy.saveState();
  } finally {
    // What the replay saved must not replace the stored save.
    gameBoy.loadState(before);
  }
  player.loadState(moment, { keepBattery: true });
  recorder?.adopt(log, frameAt);
  player.notify(`Replayed ${log.frames} frames on the new build.`);
}

player.addEventListener('load', ({ detail }) => {
  const { gameBoy } = player;
  if (!gameBoy) return;
  if (!recorder) player.addFrameHook(() => recorder?.beforeFrame());
  recorder = new Recorder(gameBoy);
  // Otherwise the page has resumed the game where it was left.
  if (gameBoy.ticks === 0) recorder.start();
  try {
    const left = takeLeft();
    if (!left) return;
    if (left.hash === detail.info.hash) {
      if (left.log && left.ticks === gameBoy.ticks) recorder.adopt(left.log);
    } else if (left.log) returnTo(left.log, gameBoy);
    else player.notify('Not replayed: the game went on from a state, or for over half an hour.');
  } catch (error) {
    player.notify(`Not replayed: ${/** @type {Error} */ (error).message}`);
  }
});

addEventListener('pagehide', () => {
  const { game, gameBoy } = player;
  // The page can open other games too.
  if (!game || !gameBoy || !document.body.dataset.rom?.endsWith(game.info.hash)) return;
  const left = { hash: game.info.hash, ticks: gameBoy.ticks, log: recorder?.log };
  sessionStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...left }));
});
