import { current } from '../game/current.js';
import { ICONS } from '../ui/icons.js';

const tilt = () => import('./tilt.js');
const camera = () => import('./camera.js');

/** @type {import('../game/features.js').Feature} */
export default {
  gameMenu: ({ info }) => [
    info.tilt && { label: 'Tilt', icon: ICONS.tilt, run: async () => (await tilt()).open() },
    info.camera && {
      label: 'Camera',
      icon: ICONS.camera,
      run: async () => (await camera()).open(),
    },
  ],
  async opened({ info }) {
    if (info.tilt) (await tilt()).start();
    if (info.camera) (await camera()).start();
  },
  takeFile: async ({ bytes }) => current.game?.info.camera && (await camera()).takeFile(bytes),
};
