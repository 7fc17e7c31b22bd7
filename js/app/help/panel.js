import { h } from '../../common/dom.js';
import { openDialog } from '../ui/dialog.js';
import { heading, hint } from '../ui/fields.js';

const TOPICS = {
  'Opening games':
    'Open or drop a Game Boy or Game Boy Color ROM, also in a zip or gzip file. Patches (IPS, BPS, UPS), battery saves and states may come with it or after it, under any name. Your files never leave this device.',
  Saving:
    'What a game saves is stored by itself within a second, and a game opens again where you left it. States keep any other moment. All of it lives in this browser, so make a backup now and then.',
  Playing:
    'Hold the double arrows to rewind or fast-forward. Controls lists the keys and gamepad buttons, and changes them.',
  Offline: 'After your first visit, Dotclock and your library work without a connection.',
};

export function open() {
  const dialog = openDialog(
    { title: 'Help' },
    Object.entries(TOPICS).flatMap(([title, text]) => [heading(title), h('p', {}, text)]),
    hint(
      'Dotclock is free software under the MIT licence. Game Boy is a trademark of Nintendo, which has no part in it.',
    ),
  );
  // With no control inside, the text could not be scrolled by keyboard.
  dialog.querySelector('.dialog-body')?.setAttribute('tabindex', '0');
}
