import { anyDialogOpen, closeDialogs } from '../ui/dialog.js';

/** @type {import('../game/features.js').Feature} */
export default {
  commands: {
    menu: async () => (anyDialogOpen() ? closeDialogs() : (await import('./panel.js')).open()),
  },
};
