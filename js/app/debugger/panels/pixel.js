// What made one pixel of the game's picture, and the way to the code that wrote each part of it.
import { h } from '../../../common/dom.js';
import { hex } from '../../../common/hex.js';
import { BORDER, HEIGHT, WIDTH } from '../../../engine/index.js';
import { player } from '../../game/current.js';
import { byId } from '../../ui/dom.js';
import { button } from '../../ui/notices.js';
import { CellPicker } from '../cell-picker.js';
import { refill } from '../refill.js';
import { empty, faint, memoryLink, swatch, table, writerButton } from '../widgets.js';

/**
 * @import { Pixel, Place } from '../../../debug/index.js'
 * @import { Session } from '../session.js'
 * @typedef {[name: string, value: import('../../../common/dom.js').Child[], place: Place, length?: number]} Part
 */

/** @param {import('../../../debug/index.js').TileUse} use */
export const attributesText = ({ palette, xFlip, yFlip, priority }) =>
  [`palette ${palette % 8}`, xFlip && 'X flip', yFlip && 'Y flip', priority && 'priority']
    .filter(Boolean)
    .join(', ');

/** @param {Session} session @param {Pixel} pixel @param {'Object' | 'Background' | 'Window'} name */
function layerView(session, { ticks, background, object, layer }, name) {
  const use = name === 'Object' && object ? object : background;
  const { entry, tileNumber, attributes, row, color, colorPlace, rgb } = use;
  /** @type {(offset: number, bank?: Place['bank']) => Place} */
  const byte = (offset, bank = entry.bank) =>
    session.debug.locate({ address: entry.address + offset, bank });
  const number = [`tile $${hex(tileNumber)}`];
  const flags = [`$${hex(attributes)} `, faint(attributesText(use))];
  /** @type {Array<Part | false>} */
  const parts =
    use === object
      ? [
          ['Position', [`object ${object.index}`], entry, 2],
          ['Tile number', number, byte(2)],
          ['Attributes', flags, byte(3)],
        ]
      : [
          ['Map cell', number, entry],
          session.debug.status().colorMode && ['Attributes', flags, byte(0, 1)],
        ];
  parts.push(
    ['Tile data', [`colour ${color}`], row, 2],
    ['Palette', [swatch(rgb), rgb], colorPlace, colorPlace.bank === 'palette' ? 2 : 1],
  );
  const rows = parts
    .flatMap((part) => (part ? [part] : []))
    .map(([part, value, place, length]) => [
      part,
      value,
      memoryLink(session, place),
      writerButton(session, `${name}: ${part}`, place, { length, before: ticks }),
    ]);
  const shows = layer === name.toLowerCase();
  return h('div', {}, table([shows ? name : `${name} (hidden)`, 'Value', 'Address', ''], rows));
}

/** Lies over the game's picture, and shows while the machine is stopped. @param {Session} session @param {() => void} onPick */
function coverPicture(session, onPick) {
  const picker = new CellPicker('Pixel of the game', { columns: WIDTH, rows: HEIGHT }, onPick);
  const cover = h('div', { slot: 'overlay', className: 'debugger-cover' }, picker.element);
  const observer = new ResizeObserver(() => {
    const hasBorder = player.settings.border && Boolean(player.gameBoy?.sgb?.border());
    const { left, top, width, height } = BORDER;
    picker.element.style.inset = hasBorder
      ? `${(100 * top) / height}% ${(100 * left) / width}%`
      : '0';
  });
  observer.observe(cover);
  player.append(cover);
  session.signal.addEventListener('abort', () => {
    observer.disconnect();
    cover.remove();
  });
  picker.moveTo(WIDTH / 2, HEIGHT / 2);
  picker.hideCursor();
  return picker;
}

/** @param {Session} session @returns {import('../widgets.js').Panel} */
export function pixelPanel(session) {
  const element = h('div', { className: 'padded' });
  /** It stays while the machine goes back to its writers. @type {Pixel | null | undefined} */
  let pixel;
  const picker = coverPicture(session, pick);

  function pick() {
    pixel = session.debug.views.pixel(picker.column, picker.row);
    session.show('Pixel');
  }

  function start() {
    session.pause();
    byId('page').classList.add('debugger-stopped');
    picker.moveTo(picker.column, picker.row);
    picker.element.focus();
    pick();
  }

  function forget() {
    pixel = undefined;
    picker.hideCursor();
  }
  session.debug.addEventListener('resume', forget);

  function update() {
    if (!pixel) {
      const advice =
        pixel === null
          ? 'This picture is blank, or from before the debugger was opened. Run a frame first. '
          : 'Pause, and click a pixel of the game to find the code that drew it. ';
      return refill(element, empty(advice, button('Pick a pixel', start)));
    }
    const { x, y, rgb, layer, object } = pixel;
    const layers = [layerView(session, pixel, layer === 'window' ? 'Window' : 'Background')];
    if (object)
      layers[layer === 'object' ? 'unshift' : 'push'](layerView(session, pixel, 'Object'));
    refill(
      element,
      h(
        'h2',
        { className: 'subject', 'aria-live': 'polite' },
        swatch(rgb),
        `Pixel ${x}, ${y} is from ${layer === 'object' ? `object ${object?.index}` : `the ${layer}`}`,
      ),
      h('div', { className: 'columns' }, layers),
    );
  }

  return { name: 'Pixel', element, update };
}
