// The Play online dialog: how to play, then the invitation, then who is there.
import { fill, h } from '../../common/dom.js';
import { GUESTS, WATCHER } from '../../netplay/messages.js';
import { loadServers } from '../../network/servers.js';
import { privacyNote, progressView } from '../connect/views.js';
import { running } from '../game/current.js';
import { linkView } from '../share/link-view.js';
import { openDialog } from '../ui/dialog.js';
import { icon } from '../ui/dom.js';
import { heading, hint, row } from '../ui/fields.js';
import { attempt, button } from '../ui/notices.js';
import './banner.js';
import { host } from './hosting.js';
import { offerToJoin } from './joining.js';
import { MODES } from './modes.js';
import { online } from './state.js';
import { nameField } from './user.js';

/**
 * @import { Mode, Person } from '../../netplay/messages.js'
 * @import { Servers } from '../../network/servers.js'
 * @import { Activity } from './state.js'
 */

const STATUS = { playing: '', paused: ', paused', away: ', away', reconnecting: ', reconnecting' };

/** @param {Servers} servers */
function choices(servers) {
  /** @type {Mode} */
  let chosen = 'cable';
  const note = h('div');
  const showNote = () => fill(note, privacyNote(servers, MODES[chosen].hostShares));
  const card = (/** @type {Mode} */ mode) => {
    const disabled = mode === 'pads' && !running().gameBoy.sgb;
    const onchange = () => {
      chosen = mode;
      showNote();
    };
    const { name, about } = MODES[mode];
    return h(
      'label',
      {},
      h('input', { type: 'radio', name: 'mode', checked: mode === chosen, disabled, onchange }),
      h(
        'span',
        {},
        icon(MODES[mode].icon),
        h('strong', {}, name),
        h(
          'span',
          { className: 'hint' },
          disabled ? 'Choose that model first, under Model.' : about,
        ),
      ),
    );
  };
  const modes = /** @type {Mode[]} */ (Object.keys(MODES)).map(card);
  showNote();
  return [
    h('fieldset', { className: 'online-modes', 'aria-label': 'How to play' }, modes),
    nameField(),
    note,
    button('Invite', () => host(servers, chosen), { className: 'primary' }),
    pasteField(),
  ];
}

/** An app that is installed on an iPhone is not given links. */
function pasteField() {
  const input = h('input', {
    placeholder: 'Invited? Paste the link here',
    'aria-label': 'Paste a link to join',
    oninput: () => input.value.includes('#') && attempt(() => offerToJoin(input.value)),
  });
  return input;
}

/** @param {Person} person */
const personRow = ({ name, seat, status }) =>
  row(name, (seat === WATCHER ? 'Watching' : `Player ${seat + 1}`) + STATUS[status]);

/** @param {Activity} activity @param {() => void} stop */
function progress({ mode, link, session }, stop) {
  const hasRoom = link && (session?.others.length ?? 0) < GUESTS[mode];
  const waiting = link ? 'Waiting for a friend…' : 'Connecting…';
  const people = session && [
    { name: 'You', seat: session.seat, status: session.status },
    ...session.others,
  ];
  return [
    h('p', { className: 'headline' }, icon(MODES[mode].icon), MODES[mode].name),
    ...(people
      ? [h('ul', { className: 'rows' }, people.map(personRow))]
      : [progressView(waiting).element]),
    ...(hasRoom ? [heading('Invite link'), ...linkView(link, 'Play with me', 'Invite link')] : []),
    !session && link && hint('You can close this and play on. Keep the page open.'),
    button(session ? 'Leave the game' : 'Stop inviting', stop, { className: 'danger' }),
  ];
}

export async function open() {
  const servers = online.activity ? null : await loadServers(location.href);
  const body = h('div', { className: 'stack' });
  const dialog = openDialog({ title: 'Play online' }, body);
  function draw() {
    const { activity } = online;
    const stop = () => {
      dialog.close();
      activity?.stop();
    };
    if (activity) fill(body, progress(activity, stop));
    else if (servers) fill(body, choices(servers));
    else dialog.close();
  }
  draw();
  online.events.addEventListener('change', draw);
  dialog.addEventListener('close', () => online.events.removeEventListener('change', draw));
}
