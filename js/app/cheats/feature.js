import { current, player } from '../game/current.js';
import { ICONS } from '../ui/icons.js';
import { notify } from '../ui/notices.js';
import { applyCheats, cheatsOf, storeCheats } from './collection.js';

const panel = () => import('./panel.js');

/** @type {import('../game/features.js').Feature} */
export default {
  gameMenu: (game) => [
    { label: 'Cheats', icon: ICONS.cheats, run: async () => (await panel()).open(game) },
  ],
  start() {
    // A change of model makes a new machine.
    player.addEventListener(
      'load',
      () => current.game && player.gameBoy && applyCheats(current.game, player.gameBoy),
    );
  },
  async prepare(game, gameBoy) {
    await cheatsOf(game);
    const count = applyCheats(game, gameBoy);
    if (count)
      notify(`Playing with ${count} ${count === 1 ? 'cheat' : 'cheats'} on.`, { topic: 'cheats' });
  },
  kept: storeCheats,
  missing: storeCheats,
  takeFile: async (file) => (await panel()).takeFile(file),
};
