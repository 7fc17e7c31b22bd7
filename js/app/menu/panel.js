// The menu: all that the features offer, as tiles.
import { h } from '../../common/dom.js';
import { current, exported } from '../game/current.js';
import { features, suspended } from '../game/features.js';
import { openDialog } from '../ui/dialog.js';
import { icon } from '../ui/dom.js';
import { heading } from '../ui/fields.js';
import { button } from '../ui/notices.js';

/** @import { MenuItem } from '../game/features.js' */

export function open() {
  const { game } = current;
  const active = features.filter((feature) => !suspended.has(feature));
  /** @param {MenuItem} item */
  const tile = (item) =>
    button(
      [icon(item.icon), item.label],
      async () => {
        // Closed afterwards, so that the game does not run between the menu and a panel.
        await item.run();
        dialog.close();
      },
      { 'aria-pressed': item.pressed },
    );
  /** @param {Array<MenuItem | false>} items */
  const tiles = (items) =>
    h(
      'div',
      { className: 'tiles' },
      items.map((item) => item && tile(item)),
    );
  /** @type {HTMLDialogElement} */
  const dialog = openDialog(
    { title: game?.name ?? exported.title ?? 'Dotclock', className: 'broad' },
    game && [
      tiles(active.flatMap(({ gameMenu }) => gameMenu?.(game) ?? [])),
      heading(exported.rom ? 'Player' : 'Dotclock'),
    ],
    tiles(active.flatMap(({ pageMenu }) => pageMenu?.() ?? [])),
  );
}
