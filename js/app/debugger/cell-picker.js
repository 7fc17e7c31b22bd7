// A grid over a picture, in which a click or the arrow keys choose a cell.
import { h } from '../../common/dom.js';
import { attempt } from '../ui/notices.js';

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SHIFT_STRIDE = 8;

/** @param {number} value @param {number} count */
const within = (value, count) => Math.max(0, Math.min(count - 1, Math.floor(value)));

export class CellPicker {
  column = 0;
  row = 0;
  #cursor = h('span', { className: 'cell-cursor', hidden: true });

  /**
   * @param {string} label
   * @param {{ columns: number, rows: number }} grid
   * @param {() => unknown} onPick
   * @param {Node} [picture]
   */
  constructor(label, grid, onPick, picture) {
    this.grid = grid;
    // "application" tells a screen reader to pass the arrow keys through.
    const props = { className: 'cell-picker', tabIndex: 0, role: 'application' };
    const name = `${label}. The arrow keys choose.`;
    this.element = h('div', { ...props, 'aria-label': name }, picture, this.#cursor);
    this.element.addEventListener('click', ({ clientX, clientY }) => {
      const { left, top, width, height } = this.element.getBoundingClientRect();
      this.moveTo(
        ((clientX - left) / width) * grid.columns,
        ((clientY - top) / height) * grid.rows,
      );
      attempt(onPick);
    });
    this.element.addEventListener('keydown', (event) => {
      const [right, down] = ARROWS[event.key] ?? [];
      if (right === undefined) return;
      event.preventDefault();
      const stride = event.shiftKey ? SHIFT_STRIDE : 1;
      this.moveTo(this.column + right * stride, this.row + down * stride);
      attempt(onPick);
    });
  }

  /** @param {number} column @param {number} row */
  moveTo(column, row) {
    const { columns, rows } = this.grid;
    this.column = within(column, columns);
    this.row = within(row, rows);
    this.#cursor.hidden = false;
    Object.assign(this.#cursor.style, {
      left: `${(100 * this.column) / columns}%`,
      top: `${(100 * this.row) / rows}%`,
      width: `${100 / columns}%`,
      height: `${100 / rows}%`,
    });
  }

  hideCursor() {
    this.#cursor.hidden = true;
  }
}
