import { readGamepads } from '../../player/input/pad-inputs.js';
import { attempt } from '../ui/notices.js';

const follow = () => attempt(async () => (await import('./menus.js')).followGamepads());

/** @type {import('../game/features.js').Feature} */
export default {
  start() {
    addEventListener('gamepadconnected', follow);
    if (readGamepads().some(Boolean)) follow();
  },
};
