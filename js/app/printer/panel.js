// The Printer dialog: its plug, and its prints.

import { addStyles, h } from '../../common/dom.js';
import { current } from '../game/current.js';
import { openDialog } from '../ui/dialog.js';
import { heading, hint, selectField, switchField } from '../ui/fields.js';
import { button, dismiss } from '../ui/notices.js';
import { canvasOf } from '../ui/pictures.js';
import { collect, connect, disconnect, isBusy, isConnected } from './connection.js';
import css from './printer.css';
import { savePng, tray } from './tray.js';

addStyles(css);

/** @param {import('./tray.js').TrayPrint} print */
function paper(print) {
  const label = `Print ${print.number}`;
  const canvas = Object.assign(canvasOf(print.picture), { role: 'img', ariaLabel: label });
  const save = button('Save PNG', () => savePng(print), { 'aria-label': `Save PNG of ${label}` });
  return h('li', {}, canvas, save);
}

function plugField() {
  const other = !isConnected() && current.linkPort;
  if (other) return hint(`The link port holds ${other.name}. Unplug that first.`);
  return switchField(
    ['Printer connected', 'Then print from the game’s own menu.'],
    isConnected(),
    (on) => (on ? connect() : disconnect()),
  );
}

function printList() {
  if (!tray.prints.length) return [hint(isBusy() ? 'Printing…' : 'Nothing is printed yet.')];
  /** @type {Array<[number, string]>} */
  const sizes = [1, 2, 4, 8].map((scale) => [scale, `${160 * scale} pixels wide`]);
  return [
    hint('They are kept until you leave this page.'),
    selectField('PNG size', sizes, tray.scale, (scale) => Object.assign(tray, { scale })),
    h('ul', { className: 'prints' }, tray.prints.map(paper)),
  ];
}

export function open() {
  collect(!isBusy());
  dismiss('printer');
  openDialog({ title: 'Game Boy Printer' }, plugField(), heading('Prints'), printList());
}
