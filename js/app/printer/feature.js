// The Game Boy Printer. A Pocket Camera gets one without asking, since it has no other way out.
import { ICONS } from '../ui/icons.js';

const open = async () => (await import('./panel.js')).open();

/** @type {import('../game/features.js').Feature} */
export default {
  commands: { printer: open },
  gameMenu: () => [{ label: 'Printer', icon: ICONS.printer, run: open }],
  opened: async ({ info }) => info.camera && (await import('./connection.js')).connect(),
};
