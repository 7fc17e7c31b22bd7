import { player } from '../game/current.js';
import { ICONS } from '../ui/icons.js';

const screenshot = async () => (await import('./capture.js')).takeScreenshot();
const toggleClip = async () => (await import('./capture.js')).toggleClip();

/** @type {import('../game/features.js').Feature} */
export default {
  commands: { screenshot },
  gameMenu: () => [
    { label: 'Screenshot', icon: ICONS.screenshot, run: screenshot },
    { label: player.recording ? 'Stop clip' : 'Record clip', icon: ICONS.clip, run: toggleClip },
  ],
};
