// GBS music files: their title, and the choice of a track.
const tracks = () => import('./tracks.js');
const NOTE = 'M9 17V5l10-2v12M9 17a3 3 0 1 1 0-.1M19 15a3 3 0 1 1 0-.1';

/** @type {import('../game/features.js').Feature} */
export default {
  gameMenu: ({ info }) => [
    !!info.music && { label: 'Tracks', icon: NOTE, run: async () => (await tracks()).open() },
  ],
  opened: async ({ info }, { track }) => info.music && (await tracks()).start(info.music, track),
};
