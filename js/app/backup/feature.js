import { ICONS } from '../ui/icons.js';

const open = async () => (await import('./panel.js')).open();

/** @type {import('../game/features.js').Feature} */
export default {
  commands: { backup: open },
  pageMenu: () => [{ label: 'Backup', icon: ICONS.backup, run: open }],
};
