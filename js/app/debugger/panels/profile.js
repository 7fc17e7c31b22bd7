// Where the time goes: as a flame graph, as a share of each recent frame, and by function.
import { h } from '../../../common/dom.js';
import { download, downloadNotice } from '../../../common/files.js';
import { TICKS_PER_FRAME, toSpeedscope } from '../../../debug/index.js';
import { counted } from '../../ui/format.js';
import { attempt, button, notify } from '../../ui/notices.js';
import { percent } from '../format.js';
import { refill } from '../refill.js';
import { bar, checkbox, contextOf, faint, link, swatch, table, themeColor } from '../widgets.js';

/** @import { Profile, ProfileNode } from '../../../debug/index.js' */

const CHART = { width: 300, height: 100 };
/** The dearest functions have a colour each, and the others share the next. */
const COLORED = 8;
const MOST_LISTED = 40;
const THINNEST_BOX = 0.003;

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function profilePanel(session) {
  const { profiler } = session.debug;
  const flames = h('div', {
    className: 'flames',
    role: 'img',
    'aria-label': 'Flame graph. The table has its figures.',
  });
  const chart = h('canvas', { ...CHART, className: 'frame-shares', role: 'img' });
  const [summary, list] = [faint(), h('div')];
  let showsHalted = false;
  /** The functions that have a colour. @type {string[]} */
  let dearest = [];

  /** @param {string} name */
  const colorOf = (name) => `--series-${dearest.includes(name) ? dearest.indexOf(name) : COLORED}`;

  /** @param {ProfileNode} node @returns {number} */
  const weight = (node) =>
    (node.asleep && !showsHalted ? 0 : node.selfTicks) +
    node.children.reduce((sum, child) => sum + weight(child), 0);

  /** Of a function's outermost calls. @type {(name: string, nodes: ProfileNode[]) => number} */
  const weightOf = (name, nodes) =>
    nodes.reduce(
      (sum, node) => sum + (node.name === name ? weight(node) : weightOf(name, node.children)),
      0,
    );

  /** @param {ProfileNode[]} nodes @param {number} parent its weight @param {{ all: number, frames: number }} whole @returns {HTMLElement[]} */
  function boxes(nodes, parent, whole) {
    return nodes.flatMap((node) => {
      const { name, at, children } = node;
      const ticks = weight(node);
      if (ticks <= whole.all * THINNEST_BOX) return [];
      const title = `${name}: ${percent(ticks / whole.frames / TICKS_PER_FRAME)} of a frame`;
      const label = h(
        'span',
        { title, onclick: () => at && attempt(() => session.showCode(at)) },
        name,
      );
      label.style.setProperty('--color', `var(${colorOf(name)})`);
      const box = h(
        'div',
        {},
        label,
        h('div', { className: 'callees' }, boxes(children, ticks, whole)),
      );
      box.style.width = percent(ticks / parent);
      return box;
    });
  }

  /** @param {Profile['recentFrames']} frames */
  function drawShares(frames) {
    const context = contextOf(chart);
    context.clearRect(0, 0, CHART.width, CHART.height);
    const colors = [...dearest, ''].map((name) => themeColor(chart, colorOf(name)));
    for (const [x, { busy, shares }] of frames.entries()) {
      let below = 0;
      for (const [i, color] of colors.entries()) {
        const share = i < dearest.length ? (shares.get(dearest[i]) ?? 0) : busy - below;
        below += share;
        context.fillStyle = color;
        context.fillRect(x, CHART.height * (1 - below), 1, CHART.height * share);
      }
    }
    const most = percent(Math.max(0, ...frames.map(({ busy }) => busy)));
    chart.setAttribute(
      'aria-label',
      `The share of each recent frame in which the CPU was awake: at most ${most}`,
    );
    return most;
  }

  function update() {
    const { frames, roots, functions, recentFrames } = profiler.read({ recentFrames: CHART.width });
    const listed = functions.filter(({ asleep }) => showsHalted || !asleep).slice(0, MOST_LISTED);
    dearest = listed
      .filter(({ asleep }) => !asleep)
      .slice(0, COLORED)
      .map(({ name }) => name);
    const all = roots.reduce((sum, root) => sum + weight(root), 0);
    refill(flames, boxes(roots, all, { all, frames }));
    summary.textContent = `${counted(frames, 'frame')}. The busiest recent one used ${drawShares(recentFrames)}.`;
    const rows = listed.map(({ name, at, share, calls }) => [
      [swatch(`var(${colorOf(name)})`), at ? link(name, () => session.showCode(at)) : name],
      percent(share),
      percent(weightOf(name, roots) / (frames * TICKS_PER_FRAME || 1)),
      (calls / (frames || 1)).toFixed(1),
    ]);
    refill(list, table(['Function', 'Share of a frame', 'With its calls', 'Calls a frame'], rows));
  }

  function save() {
    const { name } = session.game;
    download(
      new Blob([JSON.stringify(toSpeedscope(profiler.read(), name))]),
      `${name}.speedscope.json`,
    );
    notify(downloadNotice('profile'));
  }

  const element = h(
    'div',
    { className: 'padded' },
    bar(
      button('Start again', () => {
        profiler.start();
        update();
      }),
      button('Save for speedscope', save),
      checkbox('Time in HALT', showsHalted, (shows) => {
        showsHalted = shows;
        update();
      }),
      summary,
    ),
    h(
      'div',
      { className: 'graphs' },
      h('div', {}, h('h2', {}, 'Calls'), flames),
      h('div', {}, h('h2', {}, 'Each frame'), chart),
    ),
    list,
  );
  return { name: 'Profile', element, update };
}
