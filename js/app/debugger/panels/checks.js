// What works here and would fail on a console, by the place that does it.
import { h } from '../../../common/dom.js';
import { CHECK_KINDS } from '../../../debug/index.js';
import { counted } from '../../ui/format.js';
import { button } from '../../ui/notices.js';
import { codeText, placeText } from '../format.js';
import { refill } from '../refill.js';
import { bar, checkbox, codeLink, empty, faint } from '../widgets.js';

/** @import { Problem } from '../../../debug/index.js' */

const MOST_PLACES = 100;

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function checksPanel(session) {
  const { debug, remembered } = session;
  const list = h('div');

  /** The instructions of one line of C that fail one check count as one. */
  function byPlace() {
    /** @type {Map<string, Problem[]>} */
    const groups = new Map();
    for (const problem of debug.checks.problems()) {
      const key = `${codeText(problem.at)} ${problem.kind}`;
      groups.set(key, [...(groups.get(key) ?? []), problem]);
    }
    return [...groups.values()];
  }

  /** @param {Problem[]} problems */
  const isMuted = (problems) => problems.every(({ muted }) => muted);

  /** @param {Problem[]} problems */
  function card(problems) {
    const [{ kind, message, at, target, frame, ticks }] = problems;
    const count = problems.reduce((sum, problem) => sum + problem.count, 0);
    const { oldestTicks, newestTicks } = debug.status();
    const goBack = () => session.travel(() => debug.goTo(ticks), `About to fail ${kind}`);
    return h(
      'li',
      { className: isMuted(problems) ? 'card' : 'card is-problem' },
      h(
        'div',
        { className: 'card-head' },
        h('b', {}, kind),
        codeLink(session, at),
        faint(`${counted(count, 'time')}, first in frame ${frame} at ${placeText(target)}`),
        ticks >= oldestTicks && ticks <= newestTicks && button('Go back to it', goBack),
        checkbox('Mute', isMuted(problems), (muted) => {
          for (const problem of problems) session.mute(problem, muted);
        }),
      ),
      !isMuted(problems) && h('p', {}, message),
    );
  }

  function update() {
    const groups = byPlace();
    refill(
      list,
      groups.length
        ? h('ul', {}, groups.slice(0, MOST_PLACES).map(card))
        : empty(
            'No problems so far. Reads of RAM that nothing wrote are found only after a reset.',
          ),
      groups.length > MOST_PLACES &&
        empty(`These are the first ${MOST_PLACES} of ${groups.length}.`),
    );
  }

  const kinds = CHECK_KINDS.map((kind) =>
    checkbox(kind, !remembered.checksOff.includes(kind), (isOn) => {
      const others = remembered.checksOff.filter((other) => other !== kind);
      session.configure({ checksOff: isOn ? others : [...others, kind] });
    }),
  );
  const element = h(
    'div',
    { className: 'padded' },
    bar(
      checkbox('Stop at a problem', remembered.stopsAtProblems, (stopsAtProblems) =>
        session.configure({ stopsAtProblems }),
      ),
      button('Clear', () => {
        debug.checks.clear();
        session.changed();
      }),
    ),
    list,
    h(
      'details',
      {},
      h('summary', {}, 'Choose the checks'),
      h('div', { className: 'legend' }, kinds),
    ),
  );
  return {
    name: 'Checks',
    element,
    update,
    count: () => byPlace().filter((group) => !isMuted(group)).length,
  };
}
