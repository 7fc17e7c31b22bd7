// What the user can do with the battery save of the running game.

import { download } from '../../common/files.js';
import { refusal } from '../../common/refusal.js';
import { GameBoy } from '../../engine/index.js';
import { player, running } from '../game/current.js';
import { announce } from '../game/features.js';
import { reopen } from '../game/open.js';
import { undoably, undoLoad } from '../states/actions.js';
import { anyDialogOpen, ask } from '../ui/dialog.js';
import { notify } from '../ui/notices.js';

/** @typedef {{ name: string, bytes: Uint8Array }} NamedFile */

/** @param {import('../../engine/cartridge.js').SaveOptions} [options] */
export function exportSave(options) {
  const { game } = running();
  const bytes = player.exportSave(options);
  if (bytes)
    download(bytes, `${game.name}.${options?.emulator === 'gambatte-libretro' ? 'srm' : 'sav'}`);
  const clock = player.exportSave({ ...options, clockFile: true });
  if (clock) download(clock, `${game.name}.rtc`);
}

/**
 * Tries the files on a spare machine, so that a refusal of the second does not leave the first loaded.
 * @param {NamedFile[]} files
 * @returns {Promise<string | undefined>} why they may be another game's
 */
async function doubtAbout(files) {
  const { rom, mapper } = running().game;
  const trial = await GameBoy.create(rom, { mapper });
  try {
    const results = files.map(({ bytes }) =>
      trial.cartridge.loadSave(bytes, { now: Date.now() / 1000 }),
    );
    const odd = results.find(({ codes }) => codes.includes('cut') || codes.includes('filled'));
    return odd?.notes.join(' ');
  } finally {
    trial.dispose();
  }
}

/**
 * Restarts the game with another save. The present one stays as an earlier version.
 * @param {NamedFile[]} files a save, a clock, or both in that order
 * @param {{ swapBytes?: boolean }} [options]
 * @returns {Promise<boolean>} false if the user thought better of it
 */
export async function importSave(files, { swapBytes = false } = {}) {
  const { game } = running();
  const names = files.map(({ name }) => name).join(' and ');
  const doubt = await doubtAbout(files);
  if (doubt && (player.batterySave?.bytes || player.batterySave?.unread)) {
    const text = `${names} does not fit ${game.name}. ${doubt}`;
    if (
      (await ask('Is this the right save?', text, ['Cancel', 'Load it anyway'])) !==
      'Load it anyway'
    )
      return false;
  }
  const notes = await undoably(() =>
    files.flatMap(({ bytes }) => player.importSave(bytes, { swapBytes }).notes),
  );
  await player.batterySave?.flush();
  /** @type {Record<string, () => unknown>} */
  const actions = { Undo: undoLoad };
  if (game.info.tilt) {
    notes.push('If the game finds no save, its bytes may be in the other order.');
    actions['Swap the bytes'] = () => importSave(files, { swapBytes: !swapBytes });
  }
  const text = [`Loaded ${names} as the battery save of ${game.name}.`, ...notes].join(' ');
  notify(text, { actions, stay: notes.length > 0 });
  return true;
}

/** Before a game whose progress could not be stored is replaced. Rejects if the user stays. */
export async function confirmLeaving() {
  const text = `Your progress in ${running().game.name} could not be stored, and is lost when you leave it.`;
  const answer = await ask('Not saved', text, ['Download the save and leave', 'Leave', 'Stay']);
  if (answer === 'Download the save and leave') exportSave();
  else if (answer !== 'Leave') throw refusal('load-cancelled', 'The running game was kept.');
}

/** Goes on from what another tab or a backup stored. */
export const takeStoredSave = () => reopen().then(() => player.play());

/** Makes this tab's save, or that of a shared moment, the stored one. */
export async function keepThisSave() {
  const { game } = running();
  const save = player.batterySave;
  const status = await save?.keep();
  const wasScratch = game.scratch;
  game.scratch = false;
  await announce(wasScratch ? 'kept' : 'changed', game);
  if (status === 'failed') return;
  if (!anyDialogOpen()) player.play();
  notify(
    game.info.battery ? 'Kept. Any other save is now an earlier version.' : 'Kept in your library.',
  );
}
