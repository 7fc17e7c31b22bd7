// Opens the game that the page's address names.

import { current, exported } from '../game/current.js';
import { openRom } from '../game/open.js';
import { openUrl } from '../game/open-url.js';
import { configureForVisit } from '../settings/stored.js';
import { isOwnGame } from './own-game.js';
import { readLink } from './read-link.js';

/** @returns {Promise<boolean>} whether the address names a game */
export async function openLink() {
  const { rom, url, patch, name, model, palette, state, replay, track } = await readLink(
    location.href,
  );
  if (!rom && !url) return false;
  const own = isOwnGame({ rom, url, patch }) ? exported : undefined;
  const options = {
    name: own?.title ?? name,
    saveId: own?.saveId,
    model,
    state,
    replay,
    track,
    mapper: replay?.mapper,
    // A state carries a battery save, which must never meet the stored one.
    scratch: Boolean(state),
    paused: Boolean(state),
    fromLink: true,
  };
  const before = current.game;
  if (rom) await openRom(rom, options);
  else if (url) await openUrl(url, { ...options, patch });
  if (palette && current.game !== before) configureForVisit({ palette });
  return true;
}
