// The Game Boy Printer. A Pocket Camera gets one without asking, since it has no other way out.

/** @type {import('../game/features.js').Extension} */
export default {
  menu: [
    {
      label: 'Printer',
      icon: 'M7 8V3h10v5M7 17H4V8h16v9h-3M7 13h10v8H7z',
      open: async () => (await import('./panel.js')).openPrinterDialog(),
    },
  ],
  opened: async ({ info }) => info.camera && (await import('./connection.js')).connectIfFree(),
};
