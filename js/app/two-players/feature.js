// A second player on a link cable.

/** @type {import('../game/features.js').Extension} */
export default {
  menu: [
    {
      label: 'Two players',
      icon: 'M3 3h7v11H3zM14 3h7v11h-7zM6.5 14v2a5.5 5 0 0 0 11 0v-2',
      open: async () => (await import('./panel.js')).openTwoPlayersDialog(),
    },
  ],
};
