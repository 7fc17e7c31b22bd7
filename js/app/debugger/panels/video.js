// Video memory as pictures: tiles, maps, objects and palettes.
import { h } from '../../../common/dom.js';
import { hex } from '../../../common/hex.js';
import { button } from '../../ui/notices.js';
import { CellPicker } from '../cell-picker.js';
import { refill } from '../refill.js';
import {
  bar,
  contextOf,
  faint,
  memoryLink,
  paint,
  select,
  setOptions,
  swatch,
  table,
  themeColor,
  writerButton,
} from '../widgets.js';
import { attributesText } from './pixel.js';

/**
 * @import { Child } from '../../../common/dom.js'
 * @import { Place } from '../../../debug/index.js'
 * @import { Session } from '../session.js'
 * @import { Panel } from '../widgets.js'
 * @typedef {[name: string, value: Child | Child[], place: Place, length?: number]} Part
 */

const [LCDC, SCY, SCX] = [0xff40, 0xff42, 0xff43];

/** What the chosen thing is made of. @param {Session} session @param {string} title @param {Array<Part | false>} parts */
function details(session, title, parts) {
  const rows = parts
    .flatMap((part) => (part ? [part] : []))
    .map(([name, value, place, length]) => [
      name,
      value,
      memoryLink(session, place),
      writerButton(session, name, place, { length }),
    ]);
  return table([title, 'Value', 'Address', ''], rows);
}

/** @param {Child} picture @param {...Child} side */
const viewer = (picture, ...side) =>
  h('div', { className: 'viewer padded' }, picture, h('div', { className: 'side' }, ...side));

/** @param {Session} session @returns {Panel} */
export function tilesPanel(session) {
  const { debug } = session;
  const [canvas, zoomed, info] = [
    h('canvas'),
    h('canvas', { width: 8, height: 8, className: 'zoomed' }),
    h('div'),
  ];
  const grid = { columns: 16 * debug.bankCount(0x8000), rows: 24 };
  const picker = new CellPicker('Tiles', grid, update, canvas);
  picker.moveTo(0, 0);
  const palette = select('Palette', [], update);

  function update() {
    const palettes = debug.views.palettes();
    setOptions(palette, ['Greys', ...palettes.map(({ name }) => name)]);
    paint(debug.views.tiles(palettes[palette.selectedIndex - 1]?.index), canvas);
    const { column, row } = picker;
    contextOf(zoomed).drawImage(canvas, -8 * column, -8 * row);
    const index = row * 16 + (column % 16);
    const place = debug.locate({ address: 0x8000 + index * 16, bank: column >> 4 });
    refill(
      info,
      details(session, `Tile $${hex(index & 0xff)}`, [
        ['Tile data', `bank ${column >> 4}`, place, 16],
      ]),
    );
  }

  return { name: 'Tiles', element: viewer(picker.element, bar(zoomed, palette), info), update };
}

/** @param {Session} session @returns {Panel} */
export function mapsPanel(session) {
  const { debug } = session;
  const [canvas, info] = [h('canvas'), h('div')];
  const picker = new CellPicker('Map', { columns: 32, rows: 32 }, update, canvas);
  picker.moveTo(0, 0);
  const which = select('Map', ['9800', '9C00'], update);
  const use = faint();

  /** The part that is on the screen, which wraps around. */
  function outlineScreen() {
    const context = contextOf(canvas);
    context.strokeStyle = themeColor(canvas, '--dotclock-accent');
    const [x, y] = [debug.read(SCX)[0], debug.read(SCY)[0]];
    for (const left of [x, x - 256])
      for (const top of [y, y - 256]) context.strokeRect(left + 0.5, top + 0.5, 159, 143);
  }

  function update() {
    const map = which.selectedIndex;
    const [lcdc] = debug.read(LCDC);
    const isBackground = ((lcdc >> 3) & 1) === map;
    const isWindow = lcdc & 0x20 && ((lcdc >> 6) & 1) === map;
    use.textContent =
      [isBackground && 'background', isWindow && 'window'].filter(Boolean).join(' and ') ||
      'not in use';
    paint(debug.views.map(map), canvas);
    if (isBackground) outlineScreen();
    const cell = debug.views.mapCell(map, picker.column, picker.row);
    refill(
      info,
      details(session, `Cell ${picker.column}, ${picker.row}`, [
        ['Map cell', `tile $${hex(cell.tileNumber)}`, cell.entry],
        debug.status().colorMode && [
          'Attributes',
          attributesText(cell),
          debug.locate({ ...cell.entry, bank: 1 }),
        ],
        ['Tile data', '16 bytes', cell.tile, 16],
      ]),
    );
  }

  return { name: 'Maps', element: viewer(picker.element, bar(which, use), info), update };
}

/** @param {Session} session @returns {Panel} */
export function objectsPanel(session) {
  const { debug } = session;
  const [canvas, info] = [h('canvas'), h('div')];
  const [columns, rows, cell] = [10, 4, 20];
  const picker = new CellPicker('Objects', { columns, rows }, update, canvas);
  picker.element.classList.add('objects');
  picker.moveTo(0, 0);

  function update() {
    const objects = debug.views.objects();
    Object.assign(canvas, { width: columns * cell, height: rows * cell });
    const context = contextOf(canvas);
    for (const { index, picture, onScreen } of objects) {
      context.globalAlpha = onScreen ? 1 : 0.25;
      const [left, top] = [(index % columns) * cell, Math.floor(index / columns) * cell];
      context.drawImage(paint(picture), left + (cell - 8) / 2, top + (cell - picture.height) / 2);
    }
    const object = objects[picker.row * columns + picker.column];
    const byte = (/** @type {number} */ offset) => debug.locate(object.entry.address + offset);
    refill(
      info,
      details(session, `Object ${object.index}`, [
        [
          'Position',
          `${object.x}, ${object.y}${object.onScreen ? '' : ' (off screen)'}`,
          object.entry,
          2,
        ],
        ['Tile number', `$${hex(object.tileNumber)}`, byte(2)],
        ['Attributes', attributesText(object), byte(3)],
        ['Tile data', `8 × ${object.height}`, object.tile, object.height * 2],
      ]),
    );
  }

  return { name: 'Objects', element: viewer(picker.element, info), update };
}

/** @param {Session} session @returns {Panel} */
export function palettesPanel(session) {
  const [list, info] = [h('div', { className: 'palettes' }), h('div')];
  let [chosen, chosenColor] = [0, 0];

  function update() {
    const palettes = session.debug.views.palettes();
    const rows = palettes.map(({ name, colors }, i) => {
      const swatches = colors.map(({ rgb }, color) => {
        const choose = () => {
          [chosen, chosenColor] = [i, color];
          update();
        };
        const label = `${name}, colour ${color}: ${rgb}`;
        return button(swatch(rgb), choose, {
          'aria-label': label,
          title: rgb,
          'aria-pressed': i === chosen && color === chosenColor,
        });
      });
      return h('div', {}, faint(name), swatches);
    });
    refill(list, rows);
    const { name, colors } = palettes[chosen] ?? palettes[0];
    const { rgb, value, place } = colors[chosenColor];
    const isColor = place.bank === 'palette';
    const text = isColor
      ? `$${hex(value, 4)} (${[0, 5, 10].map((shift) => (value >> shift) & 31).join(', ')})`
      : `shade ${value}`;
    refill(
      info,
      details(session, name, [
        [`Colour ${chosenColor}`, [swatch(rgb), text], place, isColor ? 2 : 1],
      ]),
    );
  }

  return { name: 'Palettes', element: viewer(list, info), update };
}
