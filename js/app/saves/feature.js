import { player } from '../game/current.js';
import { ICONS } from '../ui/icons.js';
import { notify } from '../ui/notices.js';
import { watchSaves } from './status.js';

const open = async () => (await import('./panel.js')).open();
const keep = async () => (await import('./actions.js')).keepThisSave();

/** @type {import('../game/features.js').Feature} */
export default {
  commands: { 'save-status': open },
  gameMenu: ({ info, scratch }) => [
    info.battery && { label: 'Battery save', icon: ICONS.battery, run: open },
    scratch && { label: 'Keep as mine', icon: ICONS.library, run: keep },
  ],
  start: watchSaves,
  flush: () => player.batterySave?.flush(),
  leaving: async () =>
    player.batterySave?.atRisk && (await import('./actions.js')).confirmLeaving(),
  opened(game) {
    if (game.scratch) {
      notify('A shared moment, on its own copy of the save.', {
        topic: 'opened',
        actions: { 'Keep it as mine': keep },
      });
    } else if (game.isNew && game.info.battery && !game.hadSave) {
      // The offer is a courtesy, so its failure is not reported.
      import('./other-builds.js').then(({ offerOldSave }) => offerOldSave(game)).catch(() => {});
    }
  },
};
