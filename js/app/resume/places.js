// Remembers where each game was left, and takes it up there.

import { isBlank } from '../../common/bytes.js';
import { putCover } from '../../storage/library.js';
import { getState, putResumeState, resumeSlot, settleResumeState } from '../../storage/states.js';
import { current, player } from '../game/current.js';
import { captureState, ramCrcOf } from '../states/capture.js';
import { toPng } from '../ui/pictures.js';

/**
 * @import { GameBoy } from '../../engine/index.js'
 * @import { StoredState } from '../../storage/states.js'
 * @import { Game } from '../game/current.js'
 */

/** The most that a browser which is killed loses of a game without a battery. */
const INTERVAL_MS = 5000;
const FIRST_DELAY_MS = 2000;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;
/** Whether the machine has moved since it was last remembered. A tab that only looked must not
 * overwrite the place of a tab that played. */
let moved = false;
/** Taken, and perhaps not yet in IndexedDB. @type {StoredState | null} */
let inFlight = null;

/** @type {(key: string, model: string) => Promise<StoredState | undefined>} */
export async function findResumeState(key, model) {
  await settleResumeState();
  return getState(key, resumeSlot(model));
}

/**
 * Takes a machine that has just been given its battery save to where it was left, unless that was
 * with another save. The game would still remember the old one, and could save it over the new.
 * @param {Game} game
 * @param {GameBoy} gameBoy
 * @param {StoredState | undefined} state
 * @returns {'resumed' | 'outdated' | 'unusable' | undefined}
 */
export function resume(game, gameBoy, state) {
  if (state?.hash !== game.info.hash) return undefined;
  if (state.ramCrc !== ramCrcOf(gameBoy)) return 'outdated';
  try {
    // The RAM is the same, but the cartridge's clock has run on since.
    gameBoy.loadState(state.bytes, { keepBattery: true });
    return 'resumed';
  } catch {
    return 'unusable';
  }
}

/** Says that the machine was changed while it may be paused. */
export function markMoved() {
  moved = true;
  return remember();
}

/**
 * A failure is not reported: the place in a game is a convenience, and the battery save, which
 * shares its store, has its own alarm.
 * @param {boolean} [leaving] the page may end at once
 */
export async function remember(leaving = false) {
  const { game } = current;
  const { gameBoy } = player;
  const ours = game && gameBoy && !game.scratch && player.batterySave?.status !== 'superseded';
  if (ours && moved) {
    inFlight = captureState(game, gameBoy, resumeSlot(gameBoy.model));
    moved = !player.paused;
    storeCover(game.key).catch(() => {});
  } else if (!leaving) return;
  const state = inFlight;
  if (state) await putResumeState(state, leaving).catch(() => {});
  if (inFlight === state) inFlight = null;
}

/** @param {string} key */
async function storeCover(key) {
  const picture = player.picture();
  const png = picture && !isBlank(picture.data) && (await toPng(picture));
  if (png) await putCover(key, png);
}

/** @param {number} delay */
function rememberIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(() => {
    if (player.paused || document.hidden) return;
    remember();
    rememberIn(INTERVAL_MS);
  }, delay);
}

function onRunning() {
  if (!player.gameBoy || player.paused) return;
  moved = true;
  rememberIn(FIRST_DELAY_MS);
}

export function keepPlaces() {
  player.addEventListener('load', () => {
    moved = false;
    onRunning();
  });
  player.addEventListener('play', onRunning);
  player.addEventListener('pause', () => remember(document.hidden));
  player.addEventListener('unload', () => remember());
  addEventListener('pagehide', () => remember(true));
  document.addEventListener('visibilitychange', () =>
    document.hidden ? remember(true) : onRunning(),
  );
}
