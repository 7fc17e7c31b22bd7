// The call stack, and the variables that the chosen function sees.
import { h } from '../../../common/dom.js';
import { button } from '../../ui/notices.js';
import { addressText, codeText } from '../format.js';
import { refill } from '../refill.js';
import { empty, faint, form, ICONS, iconButton, textInput, valueInput } from '../widgets.js';

/** @import { Variable } from '../../../debug/index.js' */

const MOST_SHOWN = 200;

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function variablesPanel(session) {
  const { debug, remembered } = session;
  /** The expressions whose parts show. @type {Set<string>} */
  const expanded = new Set();
  const [top, globals] = [h('div'), h('div')];
  const added = textInput('Expression to show', {
    placeholder: 'Add an expression',
    required: true,
  });
  const filter = textInput('Filter the globals', {
    type: 'search',
    placeholder: 'Filter',
    oninput: update,
  });

  /** @param {Variable} variable @param {HTMLElement} [extra] @returns {HTMLElement} */
  function row(variable, extra) {
    const { name, expression, text, type, place, size, hasParts, inRegisters } = variable;
    const isOpen = hasParts && expanded.has(expression);
    const toggle = () => {
      if (!expanded.delete(expression)) expanded.add(expression);
      update();
    };
    const assign = (/** @type {string} */ value) =>
      session.edit(() => debug.assign(expression, value, session.level));
    const title = inRegisters
      ? `${type}, in registers: right only while the compiler keeps it there`
      : type;
    return h(
      'li',
      {},
      h(
        'div',
        { className: inRegisters ? 'variable in-registers' : 'variable' },
        hasParts
          ? button(name, toggle, { className: 'name', title, 'aria-expanded': isOpen })
          : h('span', { className: 'name', title }, name),
        hasParts
          ? h('span', { className: 'summary', title: text }, text)
          : valueInput(expression, text, assign),
        place &&
          iconButton(`Who last wrote ${expression}?`, ICONS.history, () =>
            session.goToWriter(place, { length: Math.min(size, 16) || 1 }),
          ),
        place &&
          iconButton(`Stop when ${expression} is written`, ICONS.watch, () => {
            session.addBreakpoint({
              at: [expression, name].find((text) => finds(text, place)) ?? place,
              length: size,
              on: 'write',
            });
            session.show('Breakpoints');
          }),
        extra,
      ),
      isOpen && list(debug.parts(expression, session.level)),
    );
  }

  /** Whether a text finds a place from any function, and so in any build.
   * @param {string} text @param {import('../../../debug/index.js').Place} place */
  function finds(text, place) {
    try {
      return debug.symbols?.locate(text).address === place.address;
    } catch {
      return false;
    }
  }

  /** @param {Variable[]} variables */
  const list = (variables) =>
    h(
      'ul',
      { className: 'variables' },
      variables.slice(0, MOST_SHOWN).map((variable) => row(variable)),
      variables.length > MOST_SHOWN &&
        h('li', {}, faint(`and ${variables.length - MOST_SHOWN} more`)),
    );

  /** @param {string} expression */
  function watched(expression) {
    const remove = iconButton(`Remove ${expression}`, ICONS.remove, () =>
      session.configure({
        expressions: remembered.expressions.filter((other) => other !== expression),
      }),
    );
    try {
      return row({ ...debug.evaluate(expression, session.level), name: expression }, remove);
    } catch (/** @type {any} */ { message }) {
      const parts = [
        h('span', { className: 'name' }, expression),
        h('span', { className: 'summary', title: message }, message),
      ];
      return h('li', {}, h('div', { className: 'variable' }, parts, remove));
    }
  }

  function stack() {
    const frames = debug.callStack().map((frame, level) => {
      const name = `${frame.name ?? addressText(frame.entry ?? frame)}${frame.interrupt ? ' (interrupt)' : ''}`;
      const props = { 'aria-current': level === session.level };
      return h(
        'li',
        {},
        button([name, ' ', faint(codeText(frame))], () => session.lookAt(level), props),
      );
    });
    const locals = debug.locals(session.level);
    return [
      h('ul', { className: 'call-stack', 'aria-label': 'Call stack' }, frames),
      locals.length > 0 && h('h2', {}, 'Locals'),
      locals.length > 0 && list(locals),
    ];
  }

  function update() {
    refill(
      top,
      h('h2', {}, 'Call stack'),
      debug.paused ? stack() : empty('Pause to see the calls and their locals.'),
      h('h2', {}, 'Expressions'),
      h('ul', { className: 'variables' }, remembered.expressions.map(watched)),
    );
    const part = filter.value.trim().toLowerCase();
    const found = debug
      .globals(session.level)
      .filter(({ name }) => name.toLowerCase().includes(part));
    refill(
      globals,
      found.length
        ? list(found)
        : empty(part ? 'None has that name.' : 'Symbols give them their names.'),
    );
  }

  function add() {
    session.configure({
      expressions: [...new Set([...remembered.expressions, added.value.trim()])],
    });
    added.value = '';
  }

  const element = h(
    'div',
    { className: 'padded' },
    top,
    form(add, added),
    h('div', { className: 'controls' }, h('h2', {}, 'Globals'), filter),
    globals,
  );
  return { name: 'Variables', element, update };
}
