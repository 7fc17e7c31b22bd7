// The host's side: keeps an invitation open, and lets its guests in.
import { welcome } from '../../netplay/handshake.js';
import { GUESTS, PROTOCOL } from '../../netplay/messages.js';
import { invite } from '../../network/room.js';
import { invitationLink } from '../connect/views.js';
import { player } from '../game/current.js';
import { attempt, notify } from '../ui/notices.js';
import { LINK_KEY, secretFor } from './modes.js';
import { play, showOutcome } from './play.js';
import { beginActivity, changed } from './state.js';
import { asUser, ownGame } from './user.js';

/**
 * @import { HostSession } from '../../netplay/host.js'
 * @import { Peer } from '../../network/peer.js'
 */

/**
 * Resolves once the invitation can be used.
 * @param {import('../../network/servers.js').Servers} servers
 * @param {import('../../netplay/messages.js').Mode} mode
 */
export async function host(servers, mode) {
  const activity = beginActivity(mode);
  const { signal } = activity;
  player.addEventListener('unload', activity.stop, { signal });
  /** @type {HostSession | undefined} */
  let session;
  /** Guests who are ready at once must not each start a session. */
  let seating = Promise.resolve();

  /** @param {Peer} peer @param {Awaited<ReturnType<typeof welcome>>} guest */
  async function seat(peer, { name, createSession }) {
    if (!session || session.reason) {
      session = await createSession();
      session.onGuestLeft = (name) => notify(`${name} left.`);
      session.add(peer, name);
      attempt(() => playUntilAlone(/** @type {HostSession} */ (session)));
    } else {
      session.add(peer, name);
    }
    notify(`${name} joined.`);
  }

  /** @param {HostSession} started */
  async function playUntilAlone(started) {
    const outcome = await play(activity, started);
    // An invitation for several stays open, for those who come later.
    if (GUESTS[mode] === 1) activity.stop();
    await showOutcome(outcome);
  }

  /** @param {Peer} peer */
  async function admit(peer) {
    try {
      const greet = (/** @type {import('../../netplay/handshake.js').User} */ user) =>
        welcome(peer, mode, user, ownGame());
      const guest = await asUser(peer, 'A friend is joining…', greet);
      seating = seating.catch(() => {}).then(() => seat(peer, guest));
      await seating;
    } catch (error) {
      peer.close('cannot-start');
      if (!signal.aborted) throw error;
    }
  }

  const secret = secretFor(mode);
  const onPeer = (/** @type {Peer} */ peer) => attempt(() => admit(peer));
  try {
    await invite({ servers, protocol: PROTOCOL, secret, signal, guests: GUESTS[mode], onPeer });
  } catch (error) {
    if (signal.aborted) return;
    activity.stop();
    throw error;
  }
  activity.link = invitationLink(LINK_KEY, secret, servers);
  changed();
}
