// Opens the game that the address or the export names, and makes links to the running one.
import { openExportedGame } from '../game/open-url.js';
import { ICONS } from '../ui/icons.js';
import { attempt } from '../ui/notices.js';
import { openLink } from './open-link.js';

/** @type {import('../game/features.js').Feature} */
export default {
  gameMenu: (game) => [
    location.protocol.startsWith('http') && {
      label: 'Share',
      icon: ICONS.share,
      run: async () => (await import('./panel.js')).open(game),
    },
  ],
  // A link to the page that is already open changes only its fragment.
  start: () => addEventListener('hashchange', () => attempt(openLink)),
  openFirstGame: async () => (await openLink()) || openExportedGame(),
};
