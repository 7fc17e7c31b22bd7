import { exported } from '../game/current.js';
import { ICONS } from '../ui/icons.js';
import { configureForVisit, keepSettings } from './stored.js';

const open = async () => (await import('./panel.js')).open();

/** @type {import('../game/features.js').Feature} */
export default {
  pageMenu: () => [{ label: 'Settings', icon: ICONS.settings, run: open }],
  start() {
    keepSettings();
    if (exported.palette) configureForVisit({ palette: exported.palette });
  },
};
