// Backing up and restoring everything, and how lasting this browser's storage is.

import { h } from '../../common/dom.js';
import { download } from '../../common/files.js';
import { askToPersist } from '../../storage/battery-save.js';
import { player } from '../game/current.js';
import { remember } from '../resume/places.js';
import { takeStoredSave } from '../saves/actions.js';
import { lastingCard } from '../saves/persistence.js';
import { applyStoredSettings } from '../settings/stored.js';
import { ask, openDialog } from '../ui/dialog.js';
import { heading, hint, switchField } from '../ui/fields.js';
import { pickFiles } from '../ui/files.js';
import { counted, timeStamp } from '../ui/format.js';
import { button, notify } from '../ui/notices.js';

const storeNow = () => Promise.all([player.batterySave?.flush(), remember()]);

/**
 * Shows a bar for as long as `work` takes.
 * @template T
 * @param {string} title
 * @param {(onProgress: (fraction: number) => void) => Promise<T>} work
 */
async function withProgress(title, work) {
  const bar = h('progress', { 'aria-label': title });
  const dialog = openDialog({ title, className: 'prompt' }, bar);
  try {
    return await work((fraction) => {
      bar.value = fraction;
    });
  } finally {
    dialog.close();
  }
}

/** @param {boolean} withRoms */
async function backUp(withRoms) {
  const zip = await withProgress('Backing up', async (onProgress) => {
    const { createBackup } = await import('../../storage/backup/create.js');
    await storeNow();
    return createBackup({ withRoms, onProgress });
  });
  download(zip, `Dotclock backup ${timeStamp()}.zip`);
  notify('Backup downloaded.');
}

/** @param {import('../../storage/zip.js').ZipEntry[]} entries */
export async function restore(entries) {
  const { newerHere, openBackup, restoreBackup } = await import('../../storage/backup/restore.js');
  const games = await withProgress('Restoring', async (onProgress) => {
    const backup = await openBackup(entries, (fraction) => onProgress(fraction / 2));
    await storeNow();
    const newer = await newerHere(backup);
    const keepNewer = newer.length ? await askKeepNewer(newer) : true;
    if (keepNewer === null) return null;
    await restoreBackup(backup, {
      keepNewer,
      onProgress: (fraction) => onProgress(0.5 + fraction / 2),
    });
    return backup.manifest.games;
  });
  if (!games) return;
  applyStoredSettings();
  if ((await player.batterySave?.refresh()) === 'superseded') await takeStoredSave();
  notify(`Restored ${counted(games.length, 'game')} from the backup.`);
}

/** @param {import('../../storage/backup/manifest.js').BackedUpGame[]} games */
async function askKeepNewer(games) {
  const names = games.slice(0, 3).map((game) => game.entry?.name ?? 'an unnamed game');
  if (games.length > names.length) names.push(`${games.length - names.length} more`);
  const answer = await ask(
    'Newer saves here',
    `This browser has a newer save than the backup for ${new Intl.ListFormat('en').format(names)}. The save you do not choose stays as an earlier version.`,
    ['Keep the newer saves', "Use the backup's saves"],
  );
  return answer && answer === 'Keep the newer saves';
}

async function pickBackup() {
  const [file] = await pickFiles();
  if (!file) return;
  const { listZip } = await import('../../storage/zip.js');
  await restore(await listZip(file));
}

export function open() {
  let withRoms = true;
  askToPersist();
  openDialog(
    { title: 'Backup' },
    h('p', {}, 'One zip holds every save, state, cheat and setting.'),
    switchField(['Include the games', 'Up to 1 GiB in all'], withRoms, (on) => {
      withRoms = on;
    }),
    button('Download a backup', () => backUp(withRoms), { className: 'primary' }),
    heading('Restore'),
    hint('Restoring adds to what is here. No save is lost by it.'),
    button('Restore a backup', pickBackup),
    heading('This browser'),
    lastingCard(),
  );
}
