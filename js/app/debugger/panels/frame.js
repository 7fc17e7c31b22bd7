// The last frame as the beam draws it, 456 dots by 154 lines, with a mark for each write to a
// device and each interrupt.
import { h } from '../../../common/dom.js';
import { hex } from '../../../common/hex.js';
import { CellPicker } from '../cell-picker.js';
import { refill } from '../refill.js';
import { checkbox, codeLink, contextOf, empty, swatch, table, themeColor } from '../widgets.js';

const [DOTS, LINES, VISIBLE_LINES] = [456, 154, 144];
/** Mode 3 at its shortest. */
const DRAWING = { from: 80, dots: 172 };
const MOST_LISTED = 60;
const KINDS = {
  video: 'Video',
  interrupt: 'Interrupts',
  palette: 'Palettes',
  vram: 'VRAM',
  oam: 'OAM',
  dma: 'DMA',
  sound: 'Sound',
  mapper: 'Mapper',
  other: 'Other',
};

/** @param {string} kind */
const colorName = (kind) => `--series-${Object.keys(KINDS).indexOf(kind)}`;

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function framePanel(session) {
  const { debug } = session;
  const canvas = h('canvas', { width: DOTS, height: LINES });
  const picker = new CellPicker('Lines of the frame', { columns: 1, rows: LINES }, update, canvas);
  picker.element.classList.add('frame');
  picker.moveTo(0, 0);
  const list = h('div');
  /** @type {Set<string>} */
  const hidden = new Set();
  const legend = Object.entries(KINDS).map(([kind, name]) =>
    checkbox(h('span', {}, swatch(`var(${colorName(kind)})`), name), true, (shows) => {
      hidden[shows ? 'delete' : 'add'](kind);
      update();
    }),
  );

  /** @param {import('../../../debug/index.js').FrameEvent[]} events */
  function draw(events) {
    const context = contextOf(canvas);
    /** @type {(color: string, x: number, y: number, width: number, height: number) => void} */
    const box = (color, ...rectangle) => {
      context.fillStyle = color;
      context.fillRect(...rectangle);
    };
    box(themeColor(canvas, '--dotclock-shell'), 0, 0, DOTS, LINES);
    box(themeColor(canvas, '--surface'), 0, 0, DOTS, VISIBLE_LINES);
    box(themeColor(canvas, '--line'), DRAWING.from, 0, DRAWING.dots, VISIBLE_LINES);
    const { line, dot } = debug.status();
    if (debug.paused && line !== null) box(themeColor(canvas, '--dotclock-ink'), 0, line, dot, 1);
    const colors = new Map(
      Object.keys(KINDS).map((kind) => [kind, themeColor(canvas, colorName(kind))]),
    );
    for (const event of events)
      box(colors.get(event.kind) ?? '', event.dot - 1, (event.line ?? 0) - 1, 3, 3);
  }

  function update() {
    const events = debug.views
      .frameEvents()
      .filter(({ kind, line }) => line !== null && !hidden.has(kind));
    draw(events);
    const rows = events
      .filter(({ line }) => (line ?? 0) >= picker.row - 1)
      .sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || a.dot - b.dot)
      .slice(0, MOST_LISTED)
      .map(({ kind, line, dot, name, address, value, at }) => [
        String(line),
        String(dot),
        [
          swatch(`var(${colorName(kind)})`),
          kind === 'interrupt'
            ? `${name} interrupt`
            : `${name ?? hex(address, 4)} = $${hex(value)}`,
        ],
        codeLink(session, at),
      ]);
    refill(
      list,
      rows.length
        ? table(['Line', 'Dot', 'Event', 'Code'], rows)
        : empty('Nothing happens from this line on.'),
    );
  }

  const picture = h(
    'div',
    { className: 'frame-picture' },
    picker.element,
    h('div', { className: 'legend' }, legend),
  );
  return {
    name: 'Frame',
    element: h(
      'div',
      { className: 'viewer padded' },
      picture,
      h('div', { className: 'side' }, list),
    ),
    update,
  };
}
