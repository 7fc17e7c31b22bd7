// Messages for the player. They follow the topmost dialog, since all outside that is inert.
import { h } from '../../common/dom.js';
import { byId, icon } from './dom.js';

/**
 * @typedef {object} NoticeOptions
 * @property {Record<string, () => unknown>} [actions] buttons, by label
 * @property {string[]} [keep] the actions after which it is still shown
 * @property {boolean} [problem] announced at once, and shown until dismissed
 * @property {boolean} [stay] shown until dismissed
 * @property {string} [topic] replaces the notice that has the same topic
 */

const SHOWN_MS = 4000;
const SHOWN_WITH_ACTIONS_MS = 7000;
export const CLOSE_ICON = 'M6 6l12 12M18 6L6 18';

const board = byId('notices');

/** Puts the notices where they can be seen and reached. */
export function placeNotices() {
  const host = [...document.querySelectorAll('dialog[open]')].at(-1) ?? byId('page');
  if (board.parentNode !== host) host.append(board);
}

/** @param {string} topic */
export function dismiss(topic) {
  for (const notice of board.querySelectorAll('div')) {
    if (notice.dataset.topic === topic) notice.remove();
  }
}

/**
 * @param {string} text
 * @param {NoticeOptions} [options]
 */
export function notify(text, { actions = {}, keep, problem = false, stay = problem, topic } = {}) {
  topic ??= problem ? 'problem' : 'news';
  dismiss(topic);
  const buttons = Object.entries(actions).map(([label, act]) =>
    button(label, () => {
      if (!keep?.includes(label)) notice.remove();
      return act();
    }),
  );
  /** @type {HTMLElement} */
  const notice = h(
    'div',
    { className: 'notice', 'data-topic': topic, role: problem ? 'alert' : undefined },
    h('p', {}, text),
    buttons.length > 0 && h('span', { className: 'actions' }, buttons),
    button(icon(CLOSE_ICON), () => notice.remove(), {
      className: 'plain',
      'aria-label': 'Dismiss',
    }),
  );
  board.append(notice);
  const expire = () => {
    if (notice.matches(':hover, :focus-within')) setTimeout(expire, SHOWN_MS);
    else notice.remove();
  };
  if (!stay) setTimeout(expire, buttons.length ? SHOWN_WITH_ACTIONS_MS : SHOWN_MS);
  return notice;
}

/**
 * Shows why something failed.
 * @param {any} error
 * @param {string} [subject] such as a file's name
 */
export function report(error, subject) {
  if (error?.name === 'AbortError' || error?.code === 'load-cancelled') return;
  notify(`${subject ? `${subject}: ` : ''}${error?.message ?? error}`, { problem: true });
}

/**
 * Runs something that the player asked for, so that it cannot fail in silence.
 * @param {() => unknown} action
 */
export async function attempt(action) {
  try {
    await action();
  } catch (error) {
    report(error);
  }
}

/**
 * A button whose failures are reported.
 * @param {import('../../common/dom.js').Child | import('../../common/dom.js').Child[]} content
 * @param {() => unknown} action
 * @param {Record<string, unknown>} [props]
 */
export const button = (content, action, props) =>
  h('button', { type: 'button', onclick: () => attempt(action), ...props }, content);
