// Opens the exported game and no other, whatever the address says or is dropped on the page.
import { exported, leftOut, player } from '../game/current.js';
import { openExportedGame } from '../game/open-url.js';
import { addToLibrary } from '../library/add.js';
import { configureForVisit } from '../settings/stored.js';
import { ICONS } from '../ui/icons.js';

const about = async () => (await import('./about.js')).open();

/** @type {import('../game/features.js').Feature} */
export default {
  // With one game, its save is all that there is to back up.
  commands: { backup: async () => (await import('../saves/actions.js')).exportSave() },
  pageMenu: () => [{ label: 'About', icon: ICONS.help, run: about }],
  start() {
    player.text = {
      brand: (exported.credit ?? exported.title)?.replace(/[{}]/g, '').trim() || '·',
    };
    if (leftOut('rewind')) configureForVisit({ rewind: false });
    // The browser would leave the game for the dropped file.
    for (const type of ['dragover', 'drop'])
      addEventListener(type, (drag) => drag.preventDefault());
  },
  openFirstGame: openExportedGame,
  // No library is shown, but the next version of the game finds this one's save through it.
  opened: (game) => addToLibrary(game),
  missing: (game) => addToLibrary(game),
};
