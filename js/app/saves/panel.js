// The battery save: whether it is stored, as a file, and its earlier versions.

import { fill, h } from '../../common/dom.js';
import { download } from '../../common/files.js';
import { listVersions } from '../../storage/battery-save.js';
import { player, running } from '../game/current.js';
import { findCommand, runCommand } from '../game/features.js';
import { openDialog } from '../ui/dialog.js';
import { icon } from '../ui/dom.js';
import { heading, hint, row } from '../ui/fields.js';
import { pickFiles } from '../ui/files.js';
import { ago, dateAndTime, timeStamp } from '../ui/format.js';
import { ICONS } from '../ui/icons.js';
import { button } from '../ui/notices.js';
import { importSave, keepThisSave, takeStoredSave } from './actions.js';
import { askAndExport } from './export.js';
import { savesOfOtherBuilds } from './other-builds.js';
import { persistenceCard } from './persistence.js';
import { conflictOf, LOOKS } from './status.js';

/** @import { BatterySave } from '../../storage/index.js' */

const REASONS = {
  played: 'While playing',
  replaced: 'Before it was replaced',
  conflict: 'From another tab',
};

/** @param {BatterySave} save */
function explain(save) {
  const { status, error, storedAt } = save;
  return {
    empty: 'The game has saved nothing yet. When it does, that is stored by itself.',
    pending: 'The latest change is being stored.',
    stored: `Stored in this browser ${ago(storedAt ?? Date.now())}.`,
    failed: `${error?.message} Dotclock keeps trying. Export the save to be safe.`,
    superseded: `${conflictOf(save).cause} Both saves are kept.`,
    scratch: 'This shared moment plays on its own copy. Your own save is untouched.',
  }[status];
}

/** @param {BatterySave} save */
function statusCard(save) {
  const card = h('div', { className: 'card' });
  function draw() {
    const { label, path, tone } = LOOKS[save.status];
    fill(
      card,
      h('p', { className: 'headline', 'data-tone': tone }, icon(path), label),
      hint(explain(save)),
      save.status === 'scratch' && button('Keep it as mine', keepThisSave),
      save.status === 'superseded' && [
        button(`Go on with ${conflictOf(save).other.toLowerCase()}`, takeStoredSave),
        button("Go on with this tab's", keepThisSave),
      ],
    );
  }
  draw();
  return { card, draw };
}

async function pickSaves() {
  const files = await pickFiles({ multiple: true });
  return (await import('../game/read-files.js')).readSaves(files);
}

export async function open() {
  const { game } = running();
  const save = player.batterySave;
  if (!save) return;

  /** @param {Array<{ name: string, bytes: Uint8Array }>} files */
  async function load(files) {
    if (files.length && (await importSave(files))) dialog.close();
  }

  /** @type {(save: { bytes: Uint8Array, time: number }, detail: string) => HTMLElement} */
  function earlier({ bytes, time }, detail) {
    const when = dateAndTime(time);
    return row(
      when,
      detail,
      button(icon(ICONS.download), () => download(bytes, `${game.name} ${timeStamp(time)}.sav`), {
        className: 'plain',
        'aria-label': `Download the save of ${when}`,
      }),
      button('Restore', () => load([{ name: `the save of ${when}`, bytes }]), {
        'aria-label': `Restore the save of ${when}`,
      }),
    );
  }

  const status = statusCard(save);
  const history = h('div');
  /** @type {HTMLDialogElement} */
  const dialog = openDialog(
    { title: 'Battery save' },
    status.card,
    h(
      'div',
      { className: 'actions' },
      button('Export .sav', askAndExport),
      button('Import', async () => load(await pickSaves())),
    ),
    heading('Earlier versions'),
    history,
    heading('This browser'),
    persistenceCard(),
    findCommand('library') && button('Back up everything', () => runCommand('backup')),
  );
  save.addEventListener('status', status.draw);
  dialog.addEventListener('close', () => save.removeEventListener('status', status.draw));

  try {
    await save.flush();
    const [versions, builds] = await Promise.all([
      listVersions(game.key),
      savesOfOtherBuilds(game),
    ]);
    const rows = [
      ...versions.map((version) => earlier(version, REASONS[version.reason])),
      ...builds.map((build) => earlier(build, `From ${build.name}`)),
    ];
    const none =
      'None yet. One is kept each time you play on, and before anything replaces the save.';
    fill(history, rows.length ? h('ul', { className: 'rows' }, rows) : hint(none));
  } catch (/** @type {any} */ error) {
    fill(history, hint(error.message));
  }
}
