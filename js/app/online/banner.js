// What the player shows of an online game: a button in its toolbar, and over the picture whoever
// is being waited for.
import { addStyles, fill, h } from '../../common/dom.js';
import { player } from '../game/current.js';
import { runCommand } from '../game/features.js';
import { icon } from '../ui/dom.js';
import { button } from '../ui/notices.js';
import { MODES } from './modes.js';
import css from './online.css';
import { online } from './state.js';

addStyles(css);

/** @type {Record<string, (name: string) => [title: string, detail: string]>} */
const WAITING = {
  paused: (name) => [`${name} paused`, 'The game goes on when they do.'],
  away: (name) => [`${name} is away`, 'The game goes on when they come back to it.'],
  reconnecting: (name) => [`Reconnecting to ${name}…`, 'The game goes on where it stopped.'],
};

const badge = button([], () => runCommand('online'), { className: 'online-badge' });
const banner = h('div', { slot: 'overlay', className: 'online-banner', role: 'status' });
let shownTitle = '';

function draw() {
  const { activity } = online;
  if (!activity) {
    badge.remove();
    banner.remove();
    return;
  }
  const { session } = activity;
  if (!badge.isConnected) document.querySelector('.toolbar')?.append(badge);
  if (!banner.isConnected) player.append(banner);
  fill(badge, icon(MODES[activity.mode].icon), h('span', {}, session ? 'Online' : 'Waiting'));
  const waitingFor = player.paused ? undefined : session?.waitingFor;
  badge.dataset.tone = session && !session.waitingFor ? 'good' : 'warning';
  const [title = '', detail] = waitingFor ? WAITING[waitingFor.status](waitingFor.name) : [];
  if (title === shownTitle) return;
  shownTitle = title;
  const leave =
    waitingFor?.status === 'reconnecting' && button('Leave', () => online.activity?.stop());
  fill(banner, title && h('div', {}, h('strong', {}, title), h('p', {}, detail), leave));
}

online.events.addEventListener('change', draw);
