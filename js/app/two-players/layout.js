// Two handhelds side by side. A phone has room for one set of controls, so there the other player
// is a small picture, and the two can change places.

import { addStyles, fill, h } from '../../common/dom.js';
import { player } from '../game/current.js';
import { runCommand } from '../game/features.js';
import { byId, icon } from '../ui/dom.js';
import { ICONS } from '../ui/icons.js';
import { button } from '../ui/notices.js';
import css from './two-players.css';

/** @import { DotclockPlayer } from '../../player/element.js' */

const CRAMPED = '(max-width: 699px), (max-height: 499px)';
const SWAP_ICON = 'M4 8h15l-4-4M20 16H5l4 4';

addStyles(css);

function secondToolbar() {
  const open = () => runCommand('two-players');
  const bar = h('div', { slot: 'toolbar', className: 'toolbar' });
  fill(bar, button([icon(ICONS.twoPlayers), 'Player 2'], open));
  return bar;
}

/** @type {(second: DotclockPlayer, signal: AbortSignal) => void} */
export function placeBeside(second, signal) {
  const row = byId('stage');
  const sides = [player, second];
  const cramped = matchMedia(CRAMPED);
  let watched = 1;
  const swap = () => {
    watched = 1 - watched;
    arrange();
  };
  const caption = h('p', { className: 'hint' });
  const swapButton = button([], swap);
  const bar = h('div', { className: 'watched-bar' }, caption, swapButton);

  function arrange() {
    const small = cramped.matches && !signal.aborted;
    row.classList.toggle('two-players', !signal.aborted);
    row.classList.toggle('cramped', small);
    sides.forEach((side, index) => {
      const isWatched = small && index === watched;
      side.classList.toggle('watched', isWatched);
      if (isWatched) side.setAttribute('controls', 'none');
      else side.removeAttribute('controls');
    });
    bar.hidden = !small;
    fill(caption, h('strong', {}, `Player ${watched + 1}`), ` ${sides[watched].game?.name ?? ''}`);
    fill(swapButton, icon(SWAP_ICON), `Play as ${watched + 1}`);
  }

  second.id = 'second-player';
  second.fullscreenTarget = player.fullscreenTarget;
  second.append(secondToolbar());
  row.append(second, bar);
  arrange();
  cramped.addEventListener('change', arrange, { signal });
  for (const side of sides) {
    // A change of settings clears what an attribute overrode.
    for (const type of ['load', 'settingschange']) side.addEventListener(type, arrange, { signal });
  }
  signal.addEventListener('abort', () => {
    arrange();
    second.remove();
    bar.remove();
  });
}
