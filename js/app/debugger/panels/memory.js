// Memory in hex, in any bank. Two hex digits typed on a byte replace it.
import { h } from '../../../common/dom.js';
import { hex } from '../../../common/hex.js';
import { icon } from '../../ui/dom.js';
import { attempt, button } from '../../ui/notices.js';
import { locationOf, placeText } from '../format.js';
import { refill } from '../refill.js';
import { bar, form, ICONS, select, setOptions, textInput } from '../widgets.js';

/** @import { Place } from '../../../debug/index.js' */

const ROW_HEIGHT = 22;
const WIDTH_FOR_16_COLUMNS = 600;
const MAPPED = 'Mapped bank';
/** Where each part of the address space that has its own banks begins. */
const REGIONS = [0, 0x4000, 0x8000, 0xa000, 0xc000, 0xd000, 0xe000];

/** @param {number} address */
const regionOf = (address) => REGIONS.filter((start) => start <= address).length;

/** @param {number} byte */
const character = (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·');

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function memoryPanel(session) {
  const { debug } = session;
  let [cursor, top, columns, rows] = [0xc000, 0xc000, 16, 8];
  /** Of the cursor's region; null for the one that is mapped. @type {number | null} */
  let bank = null;
  /** The first digit of a byte that is being typed. */
  let digit = '';
  /** The bytes as last drawn at this and at the moment before, to mark what changed. */
  let seen = { ticks: -1, now: new Map(), before: new Map() };
  const grid = h('table', { role: 'grid', className: 'memory', 'aria-label': 'Memory' });
  const room = h('div', { className: 'memory-room' }, grid);
  const name = h('span', { className: 'subject grow' });
  const address = textInput('Go to address', { placeholder: 'C000, wLives, hl', required: true });
  const banks = select('Bank', [], () => {
    bank = banks.selectedIndex ? banks.selectedIndex - 1 : null;
    update();
  });

  /** @param {number} at */
  const locationAt = (at) => ({
    address: at,
    bank: regionOf(at) === regionOf(cursor) ? bank : null,
  });
  const here = () => debug.locate(locationAt(cursor));

  /** @param {number} to */
  function moveTo(to) {
    const next = Math.max(0, Math.min(0xffff, to));
    if (regionOf(next) !== regionOf(cursor)) bank = null;
    cursor = next;
    digit = '';
  }

  /** @param {Place} place */
  function show(place) {
    moveTo(place.address);
    top = cursor;
    bank =
      typeof place.bank === 'number' && place.bank !== debug.locate(cursor).bank
        ? place.bank
        : null;
  }

  /** @param {number} start */
  function row(start) {
    const bytes = [...debug.read(locationAt(start), columns)];
    const cells = bytes.map((byte, i) => {
      const at = start + i;
      const isChanged = seen.before.has(at) && seen.before.get(at) !== byte;
      seen.now.set(at, byte);
      const chosen = at === cursor && { tabIndex: 0, 'aria-selected': true };
      const className = isChanged ? 'is-changed' : byte ? '' : 'faint';
      return h(
        'td',
        { className, 'data-address': at, ...chosen },
        chosen && digit ? `${digit}_` : hex(byte),
      );
    });
    return h(
      'tr',
      {},
      h('th', { scope: 'row' }, hex(start, 4)),
      cells,
      h('td', { className: 'text' }, bytes.map(character).join('')),
    );
  }

  function update() {
    columns = room.clientWidth < WIDTH_FOR_16_COLUMNS ? 8 : 16;
    rows = Math.max(2, Math.floor(room.clientHeight / ROW_HEIGHT));
    const cursorRow = cursor - (cursor % columns);
    top = Math.min(
      Math.max(top - (top % columns), cursorRow - (rows - 1) * columns),
      cursorRow,
      0x10000 - rows * columns,
    );
    const { ticks } = debug.status();
    if (ticks !== seen.ticks) seen = { ticks, now: new Map(), before: seen.now };
    refill(
      grid,
      h(
        'tbody',
        {},
        Array.from({ length: rows }, (_, i) => row(top + i * columns)),
      ),
    );
    const count = debug.bankCount(cursor);
    setOptions(banks, [MAPPED, ...Array.from({ length: count }, (_, i) => `Bank ${hex(i)}`)]);
    banks.selectedIndex = bank === null ? 0 : bank + 1;
    banks.hidden = count < 2;
    name.textContent = `${placeText(here())} = ${seen.now.get(cursor)}`;
  }

  /** @param {string} key */
  function type(key) {
    if (!digit) {
      digit = key.toUpperCase();
      return;
    }
    const value = parseInt(digit + key, 16);
    digit = '';
    session.edit(() => debug.poke(locationAt(cursor), value));
    moveTo(cursor + 1);
  }

  grid.addEventListener('keydown', (event) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey) return;
    const page = rows * columns;
    const by = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -columns,
      ArrowDown: columns,
      PageUp: -page,
      PageDown: page,
      Escape: 0,
    }[key];
    if (by !== undefined) moveTo(cursor + by);
    else if (/^[\da-f]$/i.test(key)) attempt(() => type(key));
    else return;
    event.preventDefault();
    update();
  });
  grid.addEventListener('click', ({ target }) => {
    const at = target instanceof HTMLElement && target.dataset.address;
    if (!at) return;
    moveTo(Number(at));
    update();
    /** @type {HTMLElement} */ (grid.querySelector('[tabindex]')).focus();
  });
  const onWheel = (/** @type {WheelEvent} */ { deltaY }) => {
    const by = Math.sign(deltaY) * Math.ceil(Math.abs(deltaY) / 40) * columns;
    top = Math.max(0, top + by);
    moveTo(
      Math.max(
        top + (cursor % columns),
        Math.min(cursor, top + (rows - 1) * columns + (cursor % columns)),
      ),
    );
    update();
  };
  room.addEventListener('wheel', onWheel, { passive: true });

  /** @param {'read' | 'write'} on */
  function watch(on) {
    session.addBreakpoint({ at: locationOf(here()), on, length: 1 });
    session.show('Breakpoints');
  }

  function go() {
    show(debug.locate(address.value));
    update();
  }

  const element = h(
    'div',
    { className: 'fills' },
    form(go, address, h('button', {}, 'Go'), banks, name),
    room,
    bar(
      button([icon(ICONS.history), 'Who last wrote this byte?'], () => session.goToWriter(here())),
      button('Stop on write', () => watch('write')),
      button('Stop on read', () => watch('read')),
    ),
  );
  return { name: 'Memory', element, update, show };
}
