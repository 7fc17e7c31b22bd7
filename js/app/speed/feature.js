// Slow motion and fast-forward that stay on, without a key held.
import { player } from '../game/current.js';
import { ICONS } from '../ui/icons.js';

/** @type {(label: string, icon: string, speed: number) => import('../game/features.js').MenuItem} */
function toggle(label, icon, speed) {
  const pressed = Math.sign(player.speed - 1) === Math.sign(speed - 1);
  const run = () => {
    player.speed = pressed ? 1 : speed;
  };
  return { label, icon, pressed, run };
}

/** @type {import('../game/features.js').Feature} */
export default {
  gameMenu: () => [
    toggle('Slow motion', ICONS.slow, player.settings.slowMotionSpeed),
    toggle('Fast-forward', ICONS.fast, player.settings.fastForwardSpeed),
  ],
  opened() {
    player.speed = 1;
  },
};
