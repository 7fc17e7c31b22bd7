// Backing up and restoring everything, and how lasting this browser's storage is.

import { fill, h } from '../../common/dom.js';
import { download } from '../../common/files.js';
import { askToPersist } from '../../storage/battery-save.js';
import { player } from '../game/current.js';
import { installOffer } from '../install/feature.js';
import { remember } from '../resume/places.js';
import { takeStoredSave } from '../saves/actions.js';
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

/** Says whether the browser has promised to keep its storage. */
export function lastingCard() {
  const card = h('div', { className: 'card', hidden: true });
  const show = (/** @type {boolean | undefined} */ lasting) => {
    const framed = window.top !== window;
    const advice = framed
      ? 'This page is inside another site, where storage often lasts only for the visit. Keep a backup.'
      : 'It may clear them when space runs low, and Safari does after a week without a visit. Keep a backup, or install Dotclock: on an iPhone, choose Share and then Add to Home Screen.';
    fill(
      card,
      h('strong', {}, lasting ? 'Storage is lasting' : 'Storage may not last'),
      hint(
        lasting
          ? "This browser has promised to keep your saves until you clear this site's data."
          : `This browser has not promised to keep your saves. ${advice}`,
      ),
      !lasting && installOffer.available && button('Install Dotclock', installOffer.prompt),
    );
    card.hidden = false;
  };
  Promise.resolve(navigator.storage?.persisted?.()).then(show, () => show(false));
  return card;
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
