// The parts of a dialog that connects two devices.
import { addStyles, h } from '../../common/dom.js';
import { hostsOf } from '../../network/servers.js';
import css from './connect.css';

addStyles(css);

/** A link to this page that carries a secret in its fragment.
 * @param {string} key @param {string} secret @param {{ origin?: string }} [servers] */
export const invitationLink = (key, secret, { origin = location.origin } = {}) =>
  `${origin}${location.pathname}#${key}=${secret}`;

/**
 * Stands above the button that goes online.
 * @param {import('../../network/servers.js').Servers} servers
 * @param {string} shared who is connected to, and what they get
 */
export function privacyNote(servers, shared) {
  const hosts = new Intl.ListFormat('en').format(hostsOf(servers));
  return h(
    'div',
    { className: 'privacy-note' },
    h('p', {}, shared),
    h('p', {}, `To connect you, ${hosts} will see your IP address, and nothing of your game.`),
  );
}

/** What is being waited for, with a bar that fills once there is something to count.
 * @param {string} text */
export function progressView(text) {
  const label = h('span', { role: 'status' }, text);
  const bar = h('progress', { 'aria-label': 'Progress' });
  return {
    element: h('div', { className: 'connect-progress' }, label, bar),
    /** @param {string} text @param {number} [done] @param {number} [total] */
    show(text, done = 0, total = 0) {
      if (label.textContent !== text) label.textContent = text;
      if (total) bar.value = done / total;
      else bar.removeAttribute('value');
    },
  };
}
