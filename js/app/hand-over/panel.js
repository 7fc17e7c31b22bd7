// The dialog's first page: what to move, and who will see it. No other host is contacted before one
// of its buttons is pressed.
import { addStyles, fill, h } from '../../common/dom.js';
import { loadServers } from '../../network/servers.js';
import { privacyNote } from '../connect/views.js';
import { current } from '../game/current.js';
import { closeDialogs, openDialog } from '../ui/dialog.js';
import { heading, switchField } from '../ui/fields.js';
import { attempt, button, dismiss } from '../ui/notices.js';
import { parseCode } from './code.js';
import css from './hand-over.css';
import { guest, host } from './session.js';
import { badge, Steps } from './steps.js';

/** @import { Plan } from './protocol.js' */

addStyles(css);

const SHARED = 'The other device will see your IP address, and the games and saves that you send.';

/** @param {{ plan: Plan, withRoms: boolean }} offer which the fields change */
function planFields(offer) {
  const { game } = current;
  const roms = switchField(
    ['Include the games', 'Saves alone are quicker'],
    offer.withRoms,
    (on) => {
      offer.withRoms = on;
    },
  );
  /** @param {Plan} plan */
  const choose = (plan) => {
    offer.plan = plan;
    roms.hidden = plan !== 'merge';
  };
  /** @type {(plan: Plan, name: string, detail: string) => HTMLElement} */
  const option = (plan, name, detail) =>
    h(
      'label',
      {},
      badge(plan),
      h('span', { className: 'grow' }, name, h('span', { className: 'hint' }, ` ${detail}`)),
      h('input', {
        type: 'radio',
        name: 'plan',
        checked: plan === offer.plan,
        onchange: () => choose(plan),
      }),
    );
  choose(offer.plan);
  const plans = h(
    'div',
    { className: 'plans', role: 'radiogroup', 'aria-label': 'What to move' },
    game && option('send', `Send ${game.name}`, 'With its save, at this moment'),
    option('receive', 'Bring a game here', 'From where you left it there'),
    option('merge', 'Merge libraries', 'Both devices get everything'),
  );
  return [plans, roms];
}

/** @param {(code: string) => unknown} connect */
function codeForm(connect) {
  const input = h('input', {
    'aria-label': 'Code',
    placeholder: 'XXXX-XXXX-XXXX',
    autocomplete: 'off',
    autocapitalize: 'characters',
    spellcheck: false,
    enterKeyHint: 'go',
  });
  input.setAttribute('autocorrect', 'off');
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    attempt(() => connect(parseCode(input.value)));
  };
  return h('form', { className: 'code-form', onsubmit }, input, h('button', {}, 'Connect'));
}

/** @param {string} [linkCode] from a link that the page was opened with */
export async function open(linkCode) {
  const servers = await loadServers(location.href);
  const body = h('div', { className: 'stack hand-over' });
  const dialog = openDialog({ title: 'Continue on another device' }, body);
  /** @type {{ plan: Plan, withRoms: boolean }} */
  const offer = { plan: current.game ? 'send' : 'receive', withRoms: true };

  /** @param {(steps: Steps) => Promise<void>} session */
  function run(session) {
    dismiss('problem');
    const steps = new Steps(dialog, body);
    session(steps).catch((error) => steps.fail(error, startAgain));
  }
  const connect = (/** @type {string} */ code) => run((steps) => guest(steps, servers, code));

  const showChoices = () =>
    fill(
      body,
      planFields(offer),
      privacyNote(servers, SHARED),
      button('Show a code', () => run((steps) => host(steps, servers, offer)), {
        className: 'primary',
      }),
      heading('Or type the other device’s code'),
      codeForm(connect),
    );
  function startAgain() {
    showChoices();
    body.querySelector('button')?.focus();
  }

  if (!linkCode) return showChoices();
  fill(
    body,
    h(
      'div',
      { className: 'step' },
      badge('devices'),
      h('p', { className: 'lead' }, 'Connect to the device that showed this code?'),
      h('p', {}, 'You are asked again before anything is stored or sent.'),
    ),
    privacyNote(servers, SHARED),
    button('Connect', () => connect(linkCode), { className: 'primary' }),
  );
  body.querySelector('button')?.focus();
}

export function openLink() {
  const { hash, pathname, search } = location;
  const { game } = current;
  // The code works once, so a reload comes back to the game instead.
  history.replaceState(game && !game.scratch ? { key: game.key } : null, '', pathname + search);
  const code = parseCode(hash);
  closeDialogs();
  return open(code);
}
