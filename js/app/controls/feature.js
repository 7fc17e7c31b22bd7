import { ICONS } from '../ui/icons.js';

const open = async () => (await import('./panel.js')).open();

/** @type {import('../game/features.js').Feature} */
export default {
  pageMenu: () => [{ label: 'Controls', icon: ICONS.controls, run: open }],
};
