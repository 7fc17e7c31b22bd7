// What the page is doing online. The panel and the banner draw it.
import { current } from '../game/current.js';

/**
 * @import { Mode } from '../../netplay/messages.js'
 * @typedef {import('../../netplay/host.js').HostSession | import('../../netplay/guest.js').GuestSession} Session
 *
 * @typedef {object} Activity from Invite or Join until the user is offline again
 * @property {Mode} mode
 * @property {AbortSignal} signal aborted at its end
 * @property {() => void} stop
 * @property {string} [link] the host's invitation, once it can be used
 * @property {Session} [session] while a game is being played
 */

export const online = {
  /** @type {Activity | null} */
  activity: null,
  /** Fires 'change'. */
  events: new EventTarget(),
};

export const changed = () => online.events.dispatchEvent(new Event('change'));

/** Ends any activity before it. Going online takes the link port. @param {Mode} mode */
export function beginActivity(mode) {
  current.linkPort?.unplug();
  const end = new AbortController();
  /** @type {Activity} */
  const activity = { mode, signal: end.signal, stop: () => end.abort() };
  online.activity = activity;
  current.linkPort = { name: 'the online game', unplug: activity.stop };
  end.signal.addEventListener('abort', () => {
    online.activity = current.linkPort = null;
    changed();
  });
  changed();
  return activity;
}
