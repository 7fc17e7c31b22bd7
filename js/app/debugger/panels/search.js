// Narrows RAM down to the place of a number, which can then be held by a cheat.
import { h } from '../../../common/dom.js';
import { cheatsOf, setCheats } from '../../cheats/collection.js';
import { counted } from '../../ui/format.js';
import { button, notify } from '../../ui/notices.js';
import { addressText } from '../format.js';
import { refill } from '../refill.js';
import {
  empty,
  faint,
  form,
  memoryLink,
  select,
  table,
  textInput,
  writerButton,
} from '../widgets.js';

const COMPARISONS = /** @type {const} */ ([
  ['equal', 'Equal to'],
  ['unequal', 'Not equal to'],
  ['greater', 'Greater than'],
  ['less', 'Less than'],
  ['changed-by', 'Changed by'],
]);
const MOST_SHOWN = 50;

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function searchPanel(session) {
  const { debug, game } = session;
  const { search } = debug;
  /** How many candidates are left; null before a search. @type {number | null} */
  let left = null;
  const size = select('Size', ['8 bits', '16 bits'], restart);
  const comparison = select(
    'Comparison',
    COMPARISONS.map(([, name]) => name),
  );
  const number = textInput('Number', { placeholder: 'its last value' });
  const count = faint();
  count.role = 'status';
  const results = h('div', { className: 'scrolls padded' });

  function restart() {
    left = search.start({ size: size.selectedIndex ? 2 : 1 });
    update();
  }

  function narrow() {
    const value = number.value.trim() ? debug.evaluate(number.value).value : undefined;
    if (left === null) restart();
    left = search.narrow(COMPARISONS[comparison.selectedIndex][0], value);
    update();
  }

  /** @param {ReturnType<typeof search.results>[number]} result */
  async function makeCheat(result) {
    const code = search.cheat(result, result.value).join('+');
    const name = `${result.symbol ?? addressText(result)} stays ${result.value}`;
    const others = (await cheatsOf(game)).filter((cheat) => cheat.code !== code);
    await session.edit(() => setCheats(game, [...others, { name, code, enabled: true }]));
    notify(`Added the cheat "${name}", ${code}. It is under Cheats in the menu.`);
  }

  function update() {
    const text = left === null ? '' : counted(left, 'candidate');
    if (count.textContent !== text) count.textContent = text;
    if (left === null) {
      return refill(
        results,
        empty(
          'Search for a number that the game shows, such as the lives. Play until it changes, and search again.',
        ),
      );
    }
    const rows = search.results(MOST_SHOWN).map((result) => [
      [memoryLink(session, result), ' ', result.symbol],
      String(result.value),
      String(result.previous),
      [
        button('Make a cheat', () => makeCheat(result), {
          'aria-label': `Make a cheat of ${addressText(result)}`,
        }),
        writerButton(session, addressText(result), result),
      ],
    ]);
    refill(results, table(['Address', 'Now', 'Last', ''], rows));
  }

  const controls = form(
    narrow,
    size,
    comparison,
    number,
    h('button', {}, 'Search'),
    button('Start again', restart),
    count,
  );
  return { name: 'Search', element: h('div', { className: 'fills' }, controls, results), update };
}
