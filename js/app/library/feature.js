import { optional } from '../../common/optional.js';
import { openFromLibrary } from '../game/open.js';
import { ICONS } from '../ui/icons.js';
import { addToLibrary, storeCover } from './add.js';

const open = async () => (await import('./panel.js')).open();

/** @type {import('../game/features.js').Feature} */
export default {
  commands: { library: open },
  pageMenu: () => [{ label: 'Library', icon: ICONS.library, run: open }],
  /** A reload comes back to the game that was open. */
  async openFirstGame() {
    const key = await optional(() => history.state.key);
    if (key) await openFromLibrary(key);
    return key;
  },
  opened: (game) => game.scratch || addToLibrary(game),
  leaving: (game) => void storeCover(game),
  kept: addToLibrary,
  missing: (game) => addToLibrary(game),
};
