// Safari's audio session, which the whole page shares. Under any type but "playback" the ring switch
// silences a game, and under "playback" the page has no microphone. So the type is borrowed only
// while a player sounds, and only from a page that has not chosen one.
import { optional } from '../../common/optional.js';

/** @type {Set<object>} */
const sounding = new Set();
let borrowed = false;

/** @param {object} output @param {boolean} sounds */
export function setSounding(output, sounds) {
  if (sounds) sounding.add(output);
  else sounding.delete(output);
  optional(() => {
    const { audioSession } = /** @type {{ audioSession?: { type: string } }} */ (navigator);
    if (sounding.size && audioSession?.type === 'auto') {
      audioSession.type = 'playback';
      borrowed = true;
    } else if (!sounding.size && borrowed) {
      borrowed = false;
      if (audioSession?.type === 'playback') audioSession.type = 'auto';
    }
  });
}
