// Takes each game up where it was left. storage/resume-point.js does that; this tells the user.
import { ResumePoint } from '../../storage/resume-point.js';
import { current, player } from '../game/current.js';
import { announce, runCommand } from '../game/features.js';
import { reopen } from '../game/open.js';
import { storeCover } from '../library/add.js';
import { attempt, dismiss, notify } from '../ui/notices.js';

/**
 * @import { GameBoy } from '../../engine/index.js'
 * @import { Game } from '../game/current.js'
 */

const TOPIC = 'resume';

/** @type {ResumePoint | null} */
let point = null;
/** @type {Promise<unknown> | undefined} */
let closing;
let shownProblem = '';

/** @type {(game: Game, gameBoy: GameBoy, resume: boolean) => Promise<void>} */
async function openPoint(game, gameBoy, resume) {
  const opened = await ResumePoint.open(
    { key: game.key, hash: game.info.hash },
    gameBoy,
    game.save,
    { resume },
  );
  point = opened;
  opened.addEventListener('status', showProblem);
  opened.addEventListener('create', () => opened === point && announce('missing', game));
  opened.addEventListener('write', () => opened === point && storeCover(game));
}

/** A problem with the battery save says more, and its answer settles this one too. */
function showProblem() {
  const saveStatus = player.batterySave?.status;
  const quiet = !saveStatus || saveStatus === 'failed' || saveStatus === 'superseded';
  const problem = quiet || !point ? '' : point.status + (point.error?.message ?? '');
  if (problem === shownProblem) return;
  shownProblem = problem;
  dismiss(TOPIC);
  if (!problem || !point) return;
  if (point.status === 'failed') {
    notify(`Your place in the game is not being saved. ${point.error?.message}`, {
      topic: TOPIC,
      problem: true,
    });
  } else if (point.status === 'superseded' && point.unread) {
    if (!player.batterySave?.playedAt) return void attempt(reopen);
    notify('The place where you left this game can be read again. Both places are kept.', {
      topic: TOPIC,
      stay: true,
      actions: { 'Go back there': () => reopen(), 'Stay here': () => point?.keep() },
    });
  } else if (point.status === 'superseded' && point.storedAt) {
    notify('This game has been played further elsewhere. Both places are kept.', {
      topic: TOPIC,
      stay: true,
      actions: { 'Go there': () => reopen() },
    });
  }
}

/** @param {ResumePoint} point */
function showOutcome({ outcome, found }) {
  const topic = 'opened';
  if (outcome === 'resumed') {
    notify('Resumed where you left off.', {
      topic,
      actions: { Restart: () => runCommand('reset') },
    });
  } else if (outcome === 'outdated' && found && !player.batterySave?.unread) {
    const goBack = async () =>
      (await import('../states/actions.js')).loadState(found, { keepBattery: true });
    notify('Started from your battery save, which has changed since the moment you left.', {
      topic,
      actions: { 'Go back there': goBack },
    });
  } else if (outcome === 'unusable') {
    notify('The moment you left could not be loaded, so the game starts afresh.', { topic });
  }
}

const followPlayback = () => point?.setRunning(!player.paused);

/** `setModel()` puts the cartridge into a new machine, and has freed the old one. */
async function followMachine() {
  const { gameBoy } = player;
  if (!point || !gameBoy || !current.game || point.machine === gameBoy) return;
  point.abandon();
  point = null;
  await openPoint(current.game, gameBoy, false);
  followPlayback();
}

/** @type {import('../game/features.js').Feature} */
export default {
  start() {
    player.addEventListener('play', followPlayback);
    player.addEventListener('pause', followPlayback);
    player.addEventListener('load', followMachine);
    player.addEventListener('savestatus', showProblem);
    player.addEventListener('unload', () => {
      closing = point?.close();
      point = null;
    });
  },
  ready: ResumePoint.replayJournal,
  async prepare(game, gameBoy, { state }) {
    await closing;
    await openPoint(game, gameBoy, !state);
  },
  opened: () => point && showOutcome(point),
  changed: () => point?.changed(),
  kept: () => point?.keep(),
  flush: () => point?.flush(),
};
