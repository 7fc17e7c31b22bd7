import { ICONS } from '../ui/icons.js';

const open = async () => (await import('./panel.js')).open();

/** @type {import('../game/features.js').Feature} */
export default {
  commands: { model: open },
  pageMenu: () => [{ label: 'Model', icon: ICONS.console, run: open }],
};
