// Messages from the game and from log points, and a line in which to try expressions.
import { h } from '../../../common/dom.js';
import { button } from '../../ui/notices.js';
import { refill } from '../refill.js';
import { codeLink, empty, faint, form, textInput } from '../widgets.js';

/** @import { Session } from '../session.js' */

/** A lone `=`, which is no part of `==`, `!=`, `<=` or `>=`. */
const ASSIGNMENT = /^(.*?[^=!<>])=([^=].*)$/;

/** @param {Session} session @returns {import('../widgets.js').Panel} */
export function consolePanel(session) {
  const { debug, messages } = session;
  const log = h('div', {
    className: 'scrolls padded log',
    role: 'log',
    tabIndex: 0,
    'aria-label': 'Console',
    'aria-live': 'off',
  });
  const answer = h('span', { className: 'unseen', role: 'status' });
  const input = textInput('Expression', {
    className: 'grow',
    placeholder: '[hl] + 1, or status.hearts = 3',
    required: true,
  });
  /** @type {unknown} */
  let newest = null;

  function evaluate() {
    const text = input.value.trim();
    const [, target, value] = ASSIGNMENT.exec(text) ?? [];
    try {
      const result = target
        ? session.edit(() => debug.assign(target.trim(), value, session.level))
        : debug.evaluate(text, session.level);
      session.log({ text: `${text} → ${result.text}` });
      input.value = '';
    } catch (/** @type {any} */ error) {
      session.log({ text: `${text}: ${error.message}`, isError: true });
    }
    answer.textContent = messages[messages.length - 1].text;
    update();
    log.scrollTop = log.scrollHeight;
  }

  /** @param {Session['messages'][number]} message */
  const line = ({ text, frame, at, isError }) =>
    h(
      'div',
      {},
      h('span', { className: isError ? 'error grow' : 'grow' }, text),
      at && faint(`frame ${frame}`),
      at && Object.assign(codeLink(session, at), { tabIndex: -1 }),
    );

  function update() {
    if (newest === messages.at(-1)) return;
    newest = messages.at(-1);
    const isAtEnd = log.scrollTop + log.clientHeight >= log.scrollHeight - 24;
    refill(
      log,
      messages.length
        ? messages.map(line)
        : empty('Messages from ld d,d, EMU_printf and log points appear here.'),
    );
    if (isAtEnd) log.scrollTop = log.scrollHeight;
  }

  function clear() {
    messages.length = 0;
    session.changed();
  }

  const element = h(
    'div',
    { className: 'fills' },
    log,
    form(evaluate, input, button('Clear', clear), answer),
  );
  return { name: 'Console', element, update, count: () => messages.length };
}
