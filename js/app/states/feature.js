import { byId } from '../ui/dom.js';
import { ICONS } from '../ui/icons.js';

const open = async () => (await import('./panel.js')).open();

/** @type {import('../game/features.js').Feature} */
export default {
  commands: {
    states: open,
    'save-state': async () => (await import('./actions.js')).saveSlot(),
    'load-state': async () => (await import('./actions.js')).loadSlot(),
  },
  gameMenu: () => [{ label: 'States', icon: ICONS.states, run: open }],
  kept: async (game) => (await import('./actions.js')).slotsOf(game).keep(),
  opened() {
    byId('states').hidden = false;
  },
};
