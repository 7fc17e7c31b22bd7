// Who made the game, and the licences of what plays it.
import { h } from '../../common/dom.js';
import { downloadFile } from '../../player/rom/download.js';
import { exported } from '../game/current.js';
import { openDialog } from '../ui/dialog.js';
import { heading, hint } from '../ui/fields.js';
import { button } from '../ui/notices.js';

async function showLicences() {
  const text =
    document.getElementById('licences')?.textContent ??
    new TextDecoder().decode((await downloadFile('licences.txt', { byAuthor: true })).bytes);
  const dialog = openDialog({ title: 'Licences' }, text.split(/\n\s*\n/).map(hint));
  // With no control inside, the text could not be scrolled by keyboard.
  dialog.querySelector('.dialog-body')?.setAttribute('tabindex', '0');
}

export function open() {
  const { title = 'About', credit, link } = exported;
  const anchor = { href: link, target: '_blank', rel: 'noopener' };
  openDialog(
    { title },
    credit && h('p', {}, credit),
    link && h('p', {}, h('a', anchor, link.replace(/^https?:\/\/|\/$/g, ''))),
    heading('The player'),
    hint('Played by Dotclock. Game Boy is a trademark of Nintendo, which has no part in it.'),
    button('Licences', showLicences),
  );
}
