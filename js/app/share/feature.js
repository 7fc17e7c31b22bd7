// Links: opening the one in the address, and making one for the running game.
import { attempt } from '../ui/notices.js';

const openLink = async () =>
  /#p|[?&](rom|patch)\b/.test(location.href) && (await import('./open-link.js')).openLink();

/** @type {import('../game/features.js').Extension} */
export default {
  menu: [
    {
      label: 'Share',
      icon: 'M12 15V3M8 7l4-4 4 4M8 11H5v10h14V11h-3',
      when: () => location.protocol.startsWith('http'),
      open: async (game) => (await import('./panel.js')).openShareDialog(game),
    },
  ],
  start() {
    // A link to the page that is already open changes only its fragment.
    addEventListener('hashchange', () => attempt(openLink));
    return openLink();
  },
};
