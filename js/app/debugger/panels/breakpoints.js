// Breakpoints, watches and log points.
import { h } from '../../../common/dom.js';
import { addressText } from '../format.js';
import { refill } from '../refill.js';
import {
  checkbox,
  empty,
  form,
  ICONS,
  iconButton,
  link,
  memoryLink,
  select,
  textInput,
  valueInput,
} from '../widgets.js';

/** @import { Breakpoint, BreakpointOptions } from '../../../debug/index.js' */

const KINDS = /** @type {const} */ ({
  execute: 'Run',
  write: 'Write',
  read: 'Read',
  access: 'Read or write',
});

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function breakpointsPanel(session) {
  const { debug } = session;
  const list = h('div');
  const where = textInput('Place', { placeholder: 'main, hero.c:12, C000', required: true });
  const kind = select('Stop on', Object.values(KINDS));

  function add() {
    const on = /** @type {Array<keyof typeof KINDS>} */ (Object.keys(KINDS))[kind.selectedIndex];
    session.addBreakpoint({ at: where.value.trim(), on });
    where.value = '';
  }

  /** @param {Breakpoint} breakpoint */
  function card({
    id,
    at,
    on = 'execute',
    enabled = true,
    condition = '',
    log = '',
    place,
    error,
  }) {
    const name = typeof at === 'string' ? at : addressText(debug.locate(at));
    /** @param {Partial<BreakpointOptions>} changes */
    const change = (changes) => {
      debug.breakpoints.update(id, changes);
      session.changed();
    };
    /** @type {(label: string, key: 'condition' | 'log', text: string, placeholder: string) => HTMLElement} */
    const field = (label, key, text, placeholder) =>
      h(
        'label',
        { className: 'option' },
        label,
        Object.assign(
          valueInput(`${label}, for ${name}`, text, (value) => change({ [key]: value })),
          { placeholder },
        ),
      );
    return h(
      'li',
      { className: debug.stop?.breakpoint === id ? 'card is-running' : 'card' },
      h(
        'div',
        { className: 'card-head' },
        checkbox(on === 'execute' ? name : `${KINDS[on]}: ${name}`, enabled, (isOn) =>
          change({ enabled: isOn }),
        ),
        place &&
          (on === 'execute'
            ? link(addressText(place), () => session.showCode(place))
            : memoryLink(session, place)),
        iconButton(`Remove ${name}`, ICONS.remove, () => {
          debug.breakpoints.remove(id);
          session.changed();
        }),
      ),
      field(
        'If',
        'condition',
        condition,
        on === 'execute' ? 'such as a == 3' : 'such as value > 3',
      ),
      field('Log', 'log', log, 'such as a is {a}'),
      error && h('p', { className: 'error' }, error),
    );
  }

  function update() {
    const all = debug.breakpoints.list();
    refill(
      list,
      all.length
        ? h('ul', {}, all.map(card))
        : empty('Name a function, a line, a variable or an address.'),
    );
  }

  const element = h(
    'div',
    { className: 'padded' },
    form(add, where, kind, h('button', {}, 'Add')),
    list,
    checkbox('Stop at ld b,b', session.remembered.stopsAtLdBB, (stopsAtLdBB) =>
      session.configure({ stopsAtLdBB }),
    ),
  );
  return { name: 'Breakpoints', element, update, count: () => debug.breakpoints.list().length };
}
