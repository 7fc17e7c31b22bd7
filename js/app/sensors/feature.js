import { stage } from '../game/current.js';

const tilt = () => import('./tilt.js');
const camera = () => import('./camera.js');

/** @type {import('../game/features.js').Extension} */
export default {
  menu: [
    {
      label: 'Tilt',
      icon: 'M9 3l11 4-5 14-11-4zM10 17l1 .4',
      when: ({ info }) => info.tilt,
      open: async () => (await tilt()).open(),
    },
    {
      label: 'Camera',
      icon: 'M12 3a8 8 0 100 16 8 8 0 000-16zm0 5a3 3 0 100 6 3 3 0 000-6zM7 21h10',
      when: ({ info }) => info.camera,
      open: async () => (await camera()).open(),
    },
  ],
  async opened({ info }) {
    if (info.tilt) (await tilt()).start();
    if (info.camera) (await camera()).start();
  },
  takeFile: async ({ bytes }) => stage.game?.info.camera && (await camera()).takeFile(bytes),
};
