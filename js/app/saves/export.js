// Exports the battery save for the program that will read it.

import { sameBytes } from '../../common/bytes.js';
import { running } from '../game/current.js';
import { ask } from '../ui/dialog.js';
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
const USUAL = 'Dotclock or any other';

/** Asks only where some program needs another file than the usual one. */
export async function askAndExport() {
  const { gameBoy } = running();
  const now = Date.now() / 1000;
  const usual = gameBoy.batterySave({ now });
  const special = new Map(
    READERS.filter(([, options]) => !sameBytes(gameBoy.batterySave({ ...options, now }), usual)),
  );
  if (!special.size) return exportSave();
  const text = "Emulators keep this cartridge's save in different ways.";
  const answer = await ask('Which emulator is it for?', text, [...special.keys(), USUAL]);
  if (answer) exportSave(special.get(answer));
}
