// A guest's side: from an invite link to the end of the game.
import { fill, h } from '../../common/dom.js';
import { optional } from '../../common/optional.js';
import { enter } from '../../netplay/handshake.js';
import { PROTOCOL } from '../../netplay/messages.js';
import { join } from '../../network/room.js';
import { loadServers } from '../../network/servers.js';
import { listGames } from '../../storage/library.js';
import { privacyNote, progressView } from '../connect/views.js';
import { current, isDemo, player } from '../game/current.js';
import { openFromLibrary, openRom } from '../game/open.js';
import { ask, closeDialogs, openDialog } from '../ui/dialog.js';
import { icon } from '../ui/dom.js';
import { selectField } from '../ui/fields.js';
import { button, report } from '../ui/notices.js';
import './banner.js';
import { MODES, readInvitation } from './modes.js';
import { play, showOutcome } from './play.js';
import { beginActivity } from './state.js';
import { asUser, libraryKeyOf, nameField, ownGame } from './user.js';

/**
 * @import { GameWithRom } from '../../netplay/handshake.js'
 * @import { Peer } from '../../network/peer.js'
 * @import { Activity } from './state.js'
 */

const SAME_GAME = '';
const GAMES_LISTED = 30;
/** A link opens in a new tab. A game opened this lately is taken to be the one that is running. */
const RUNNING_FOR_MS = 3 * 3_600_000;

/** Which game to link: a key, or SAME_GAME. */
async function gameChoice() {
  const { game } = current;
  const library = (await optional(() => listGames({ count: GAMES_LISTED }))) ?? [];
  const games = game ? [game, ...library.filter(({ key }) => key !== game.key)] : library;
  const isRunning = game ? !isDemo(game) : Date.now() - library[0]?.playedAt < RUNNING_FOR_MS;
  /** @type {Array<[string, string]>} */
  const options = [[SAME_GAME, 'Same as my friend']];
  for (const { key, name } of games) options.push([key, name]);
  let chosen = isRunning ? games[0].key : SAME_GAME;
  const element = selectField('Your game', options, chosen, (key) => {
    chosen = key;
  });
  return { element: games.length > 0 && element, chosen: () => chosen };
}

function forgetLink() {
  history.replaceState(history.state, '', location.href.replace(/#join=.*/s, ''));
}

/** Asks before anything is contacted. @param {string} link */
export async function offerToJoin(link) {
  const { mode, secret } = readInvitation(link);
  const servers = await loadServers(location.href);
  const choice = mode === 'cable' ? await gameChoice() : null;
  const action = h('div', { className: 'choices' });
  /** @type {Activity | undefined} */
  let connecting;
  const showButton = (/** @type {string} */ label, problem = '') => {
    const primary = button(label, connect, { className: 'primary', autofocus: true });
    fill(action, problem && h('p', { className: 'error', role: 'alert' }, problem), primary);
    primary.focus();
  };

  async function connect() {
    const activity = beginActivity(mode);
    connecting = activity;
    fill(action, progressView('Looking for your friend…').element);
    const { signal } = activity;
    const peer = await join({ servers, protocol: PROTOCOL, secret, signal }).catch((error) => {
      activity.stop();
      showButton('Try again', error.message);
    });
    if (!peer) return;
    dialog.close('connected');
    await visit(activity, peer, choice?.chosen() ?? SAME_GAME);
  }

  closeDialogs();
  const dialog = openDialog(
    { title: 'Play online', className: 'prompt' },
    h('p', { className: 'online-invited' }, icon(MODES[mode].icon), MODES[mode].invited),
    choice?.element,
    nameField(),
    privacyNote(servers, MODES[mode].guestShares),
    action,
  );
  showButton('Join');
  dialog.addEventListener('close', () => {
    if (dialog.returnValue) return;
    connecting?.stop();
    forgetLink();
  });
}

/** @param {Activity} activity @param {Peer} peer @param {string} key of the game to link */
async function visit(activity, peer, key) {
  const before = current.game;
  let isBorrowed = false;
  /** Shows the friend's game, and stores nothing of it.
   * @param {GameWithRom} game @param {Uint8Array} [state] */
  async function borrow({ rom, name, mapper }, state) {
    await openRom(rom, { name, mapper, state, scratch: true, paused: true, fromLink: true });
    isBorrowed = true;
    // The user may open another game in its place.
    const replaced = () => {
      isBorrowed = false;
    };
    player.addEventListener('unload', replaced, { once: true });
  }

  /** @param {GameWithRom} hosts */
  async function openOwnGame(hosts) {
    const isOpen = key ? current.game?.key === key : current.game?.info.hash === hosts.hash;
    if (!isOpen) {
      const stored = key || (await libraryKeyOf(hosts.hash));
      await (stored ? openFromLibrary(stored) : borrow(hosts));
    }
    const game = ownGame();
    const saveState = () => {
      player.pause();
      return game.saveState();
    };
    return { ...game, saveState };
  }

  /** @type {import('./play.js').Outcome} */
  let outcome;
  try {
    const { session, game } = await asUser(peer, 'Joining…', (user) =>
      enter(peer, activity.mode, user, openOwnGame),
    );
    if (activity.mode !== 'cable') await borrow(game, session.confirmedState());
    forgetLink();
    outcome = await play(activity, session);
  } catch (error) {
    peer.close('cannot-start');
    activity.stop();
    if (!isBorrowed) return report(error);
    outcome = { reason: /** @type {Error} */ (error), restore: null };
  }
  activity.stop();
  await (isBorrowed ? giveBack(outcome.reason, before) : showOutcome(outcome));
}

/** A friend's game lasts only as long as the session.
 * @param {Error | null} reason @param {import('../game/current.js').Game | null} before */
async function giveBack(reason, before) {
  if (reason) await ask('The online game is over', reason.message, ['OK']);
  if (before) await openRom(before.rom, { ...before, fromLink: true });
  else location.reload();
}
