// A second player on a link cable.
import { ICONS } from '../ui/icons.js';

const open = async () => (await import('./panel.js')).open();

/** @type {import('../game/features.js').Feature} */
export default {
  commands: { 'two-players': open },
  gameMenu: () => [{ label: 'Two players', icon: ICONS.twoPlayers, run: open }],
};
