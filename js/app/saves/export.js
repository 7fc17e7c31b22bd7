// Exports the battery save for the program that will read it.

import { sameBytes } from '../../common/bytes.js';
import { running } from '../game/current.js';
import { ask } from '../ui/dialog.js';
import { notify } from '../ui/notices.js';
import { exportSave } from './actions.js';

/** @import { SaveOptions } from '../../engine/cartridge.js' */

/** @type {Array<[string, SaveOptions]>} */
const READERS = [
  ['mGBA', { emulator: 'mgba' }],
  ['SameBoy', { emulator: 'sameboy' }],
  ['Gambatte', { emulator: 'gambatte' }],
  ['Gambatte in RetroArch', { emulator: 'gambatte-libretro' }],
  ['A flash cart (no clock)', { ramOnly: true }],
];
const USUAL = 'Most emulators, and Dotclock';

/** Asks only where some program needs another file than the usual one. */
export async function askAndExport() {
  const { game, gameBoy } = running();
  const now = Date.now() / 1000;
  const usual = gameBoy.batterySave({ now });
  const special = new Map(
    READERS.filter(([, options]) => !sameBytes(gameBoy.batterySave({ ...options, now }), usual)),
  );
  if (!special.size) return exportSave();
  const text = "Emulators keep this cartridge's save in different ways.";
  const answer = await ask('Which emulator is it for?', text, [USUAL, ...special.keys()]);
  if (!answer) return;
  const options = special.get(answer);
  exportSave(options);
  if (!game.info.clock || !options?.emulator?.startsWith('gambatte')) return;
  notify(
    gameBoy.batterySave({ ...options, clockFile: true })
      ? 'Gambatte keeps the clock in a .rtc file. Put both files in its folder for saves.'
      : "This cartridge's clock cannot be written for Gambatte, so the save has none.",
  );
}
