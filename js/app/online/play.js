// Puts a session into the page's player, and takes it out again.
//
// The session runs machines of its own. The player's machine, from which the save and the resume
// point are stored, only follows the confirmed frames.
import { sameBytes } from '../../common/bytes.js';
import { POSITION_SHIFT } from '../../netplay/machines.js';
import capture from '../capture/feature.js';
import { player, running } from '../game/current.js';
import { announce, features, suspended } from '../game/features.js';
import model from '../model/feature.js';
import { ask, closeDialogs } from '../ui/dialog.js';
import { dismiss, notify } from '../ui/notices.js';
import { changed } from './state.js';

/** @import { Activity, Session } from './state.js' */

const TICK_MS = 250;
const OFF = 'This is off while you play online.';
/** After these, the last frames are not taken over. */
const DISTRUSTED = ['bad-message', 'too-fast', 'out-of-step'];

/** Whatever could change the game or how it runs. */
function suspendFeatures() {
  for (const feature of features) {
    const stays = feature === capture || feature.commands?.online;
    if ((feature.gameMenu && !stays) || feature === model) suspended.set(feature, OFF);
  }
}

/** @param {Session} session @param {() => void} onFrame @returns {import('../../player/game.js').Driver} */
function driverFor(session, onFrame) {
  const { shown, frameRate } = session.machines;
  return {
    gameBoy: shown,
    frameRate,
    refusal: OFF,
    get speed() {
      return session.speed;
    },
    runFrame: (joypad) =>
      session.runFrame(() => {
        onFrame();
        const position = shown.watchesButtons ? joypad.position : 0;
        return joypad.nextFrame() | (position << POSITION_SHIFT);
      }),
  };
}

/**
 * Plays until the session or the activity ends.
 * @param {Activity} activity @param {Session} session
 * @returns {Promise<Outcome>}
 *
 * @typedef {object} Outcome
 * @property {Error | null} reason null if this end left
 * @property {(() => unknown) | null} restore goes back to before the session, if the save changed
 */
export function play(activity, session) {
  const { game, gameBoy } = running();
  const loaded = player.loadedGame;
  const readRam = () => gameBoy.batterySave({ ramOnly: true });
  const before = { state: gameBoy.saveState(), ram: readRam(), time: Date.now() };
  game.save.checkpoint({ pinned: true });

  let frames = 0;
  let followed = session.rollback.confirmedState;
  function follow() {
    const { confirmedState, frame, confirmed } = session.rollback;
    if (confirmedState === followed) return;
    followed = confirmedState;
    const playedMs = ((frames - (frame - confirmed)) * 1000) / session.machines.frameRate;
    loaded.follow(session.confirmedState(), before.time + playedMs);
  }
  function showStatus() {
    session.setStatus(player.paused ? (document.hidden ? 'away' : 'paused') : 'playing');
    follow();
  }
  const ticker = setInterval(() => {
    session.tick();
    follow();
  }, TICK_MS);

  const playing = new AbortController();
  const { signal } = playing;
  loaded.driver = driverFor(session, () => frames++);
  session.machines.shown.setColorPalette(player.settings.colorPalette);
  activity.session = session;
  suspendFeatures();
  dismiss('opened');
  for (const type of /** @type {const} */ (['play', 'pause'])) {
    player.addEventListener(type, showStatus, { signal });
  }
  document.addEventListener('visibilitychange', showStatus, { signal });
  player.addEventListener('unload', activity.stop, { signal });
  closeDialogs();
  player.play();
  showStatus();
  changed();

  return new Promise((resolve) => {
    /** @param {Outcome['reason']} reason */
    function finish(reason) {
      if (signal.aborted) return;
      playing.abort();
      clearInterval(ticker);
      session.leave();
      if (!DISTRUSTED.includes(String(session.reason?.code))) follow();
      loaded.driver = null;
      session.machines.dispose();
      suspended.clear();
      activity.session = undefined;
      changed();
      announce('changed', game);
      const restore = () => {
        if (player.gameBoy !== gameBoy) throw new Error('That game is no longer open.');
        player.loadState(before.state, { savedAt: before.time });
        return announce('changed', game);
      };
      const atStake = !game.scratch && session.mode !== 'watch';
      const saved = atStake && before.ram && !sameBytes(before.ram, readRam());
      resolve({ reason, restore: saved ? restore : null });
    }
    activity.signal.addEventListener('abort', () => finish(null), { signal });
    session.onChange = () => (session.reason ? finish(session.reason) : changed());
    if (activity.signal.aborted || session.reason) finish(session.reason);
  });
}

/** Tells how a session ended. If a trade may have been cut short, the user chooses.
 * @param {Outcome} outcome */
export async function showOutcome({ reason, restore }) {
  if (!reason) {
    notify('You left the online game.', { actions: restore ? { 'Restore my save': restore } : {} });
  } else if (restore) {
    const text = `${reason.message} Your save changed while you played. If a trade was cut short, you can go back to before you connected. Both are kept under Battery save.`;
    const answer = await ask('Keep your save?', text, ['Keep it', 'Restore the earlier save']);
    if (answer === 'Restore the earlier save') await restore();
  } else {
    notify(reason.message, { stay: true, topic: 'online' });
  }
}
