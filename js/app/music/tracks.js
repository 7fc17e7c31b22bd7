// The Tracks panel of a music file.
import { h } from '../../common/dom.js';
import { player, running } from '../game/current.js';
import { closeDialogs, openDialog } from '../ui/dialog.js';
import { heading, hint, row } from '../ui/fields.js';
import { button, notify } from '../ui/notices.js';

/** @import { MusicInfo } from '../../engine/music.js' */

const BUTTONS_HINT = 'Left and Right change the track, and A starts it again.';

/** @param {number} track */
function play(track) {
  running().gameBoy.cartridge.playTrack(track);
  closeDialogs();
  player.play();
}

export function open() {
  const { game, gameBoy } = running();
  const { title, author, copyright, tracks } = /** @type {MusicInfo} */ (game.info.music);
  const rows = Array.from({ length: tracks }, (_, index) => {
    const track = index + 1;
    const control = button('Play', () => play(track), { 'aria-label': `Play track ${track}` });
    return row(`Track ${track}`, track === gameBoy.cartridge.track ? 'Playing' : '', control);
  });
  openDialog(
    { title: 'Tracks' },
    heading(title || game.name),
    [author, copyright].filter(Boolean).map(hint),
    h('ul', { className: 'rows' }, rows),
    hint(BUTTONS_HINT),
  );
}

/** @param {MusicInfo} music @param {string} [track] that a link asks for */
export function start({ title, author, tracks }, track) {
  const name = [title, author].filter(Boolean).join(', ') || 'Music';
  if (tracks > 1)
    notify(`${name}. ${BUTTONS_HINT}`, { topic: 'music', actions: { 'All tracks': open } });
  else notify(name, { topic: 'music' });
  if (track) running().gameBoy.cartridge.playTrack(Number(track));
}
