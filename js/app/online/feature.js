// Play over a network. docs/online.md is its manual.
import { attempt } from '../ui/notices.js';

const ICON = 'M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M3 12h18M12 3c-5 5-5 13 0 18M12 3c5 5 5 13 0 18';

const open = async () => (await import('./panel.js')).open();

const followInvitation = () =>
  location.hash.startsWith('#join=') &&
  attempt(async () => (await import('./joining.js')).offerToJoin(location.hash));

/** @type {import('../game/features.js').Feature} */
export default {
  commands: { online: open },
  gameMenu: () => [
    location.protocol.startsWith('http') && { label: 'Play online', icon: ICON, run: open },
  ],
  start: () => addEventListener('hashchange', followInvitation),
  ready: followInvitation,
};
