import { getGameData } from '../../storage/game-data.js';
import { ICONS } from '../ui/icons.js';

const panel = () => import('./panel.js');

/** @type {import('../game/features.js').Feature} */
export default {
  gameMenu: (game) => [
    { label: 'Cheats', icon: ICONS.cheats, run: async () => (await panel()).open(game) },
  ],
  async prepare(game, gameBoy) {
    const stored = !game.scratch && (await getGameData(game.key, 'cheats').catch(() => null));
    if (stored) (await import('./collection.js')).restore(game, gameBoy, stored);
  },
  takeFile: async (file) => (await panel()).takeFile(file),
};
