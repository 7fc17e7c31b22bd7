// The debugger's place in the page. All the rest is one file, debugger.js with its imports, which
// the single-file page and the first offline cache leave out.
import { optional } from '../../common/optional.js';

const ICON =
  'M8 9h8v7a4 4 0 0 1-8 0zM9 9V7a3 3 0 0 1 6 0v2M4 8l4 3M20 8l-4 3M4 14h4M16 14h4M5 20l3-3M19 20l-3-3';

/** @type {typeof import('./debugger.js') | undefined} */
let loaded;

const load = async () => {
  loaded = await import('./debugger.js');
  return loaded;
};

/** Only the site's own page has such a script. */
const isAvailable = () => document.querySelector('script[data-app]') !== null;

/** @type {import('../game/features.js').Feature} */
export default {
  gameMenu: () => [
    isAvailable() && { label: 'Debugger', icon: ICON, run: async () => (await load()).open() },
  ],
  // Before the first frame, so that breakpoints and checks see all of the game's start.
  async prepare(game, gameBoy, { fromLink, replay }) {
    const isAsked = fromLink && (replay || /[?&](debug|symbols)\b/.test(location.search));
    const wasOpen = await optional(() => sessionStorage.getItem('dotclock-debugging'));
    if (isAvailable() && (isAsked || wasOpen))
      await (await load()).attach(game, gameBoy, replay?.files ?? (fromLink ? undefined : []));
  },
  opened: (game, { replay }) => loaded?.opened(game, replay),
  changed: () => loaded?.changed(),
  takeSources: async (files) => isAvailable() && (await load()).takeSources(files),
};
