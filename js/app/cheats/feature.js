import { getGameData } from '../../storage/game-data.js';

const panel = () => import('./panel.js');

/** @type {import('../game/features.js').Extension} */
export default {
  menu: [
    {
      label: 'Cheats',
      icon: 'M13 3L5 14h6l-1 7 8-11h-6z',
      open: async (game) => (await panel()).open(game),
    },
  ],
  async prepare(game, gameBoy) {
    const stored = !game.scratch && (await getGameData(game.key, 'cheats').catch(() => null));
    if (stored) (await import('./collection.js')).restore(game, gameBoy, stored);
  },
  takeFile: async (file) => (await panel()).takeFile(file),
};
