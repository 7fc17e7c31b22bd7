// Shows whether the battery save is stored, and what to do when it is not.

import { fill, h } from '../../common/dom.js';
import { optional } from '../../common/optional.js';
import { askToPersist } from '../../storage/battery-save.js';
import { readSettings, writeSettings } from '../../storage/settings.js';
import { current, isDemo, player } from '../game/current.js';
import { announce, runCommand } from '../game/features.js';
import { reopen } from '../game/open.js';
import { byId, icon } from '../ui/dom.js';
import { attempt, dismiss, notify } from '../ui/notices.js';

const RING = 'M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0';
const ALARM = 'M12 3.5l10 17H2zM12 10v5M12 17.8h.01';

/** @type {Record<import('../../storage/index.js').SaveStatus, { label: string, path: string, tone: string }>} */
export const LOOKS = {
  empty: { label: 'No save', path: `${RING}M8.5 12h7`, tone: 'none' },
  pending: { label: 'Saving', path: `${RING}M12 7v5l3 2`, tone: 'none' },
  stored: { label: 'Saved', path: `${RING}M8 12.5l3 3 5-6`, tone: 'good' },
  failed: { label: 'Not saved', path: ALARM, tone: 'bad' },
  superseded: { label: 'Not saved', path: ALARM, tone: 'bad' },
  scratch: { label: 'Copy', path: 'M9 9h11v11H9zM5 15H4V4h11v1', tone: 'warning' },
};

const TOPIC = 'save';
const actions = () => import('./actions.js');

/** "Saved" waits this long, so that a game that saves again and again does not make it flicker. */
const QUIET_MS = 500;

/** @type {(typeof LOOKS)['empty'] | undefined} */
let shownLook;
let quietTimer = 0;

/** @param {(typeof LOOKS)['empty']} look */
function showLook(look) {
  if (look === shownLook) return;
  shownLook = look;
  const chip = byId('save-status');
  fill(chip, icon(look.path), h('span', {}, look.label));
  chip.dataset.tone = look.tone;
  chip.title = `Battery save: ${look.label}`;
  chip.setAttribute('aria-label', chip.title);
}

/** Why a save is `superseded`. @param {import('../../storage/index.js').BatterySave} save */
export const conflictOf = ({ unread }) =>
  unread
    ? { cause: 'The stored save can be read again.', other: 'The stored save' }
    : { cause: 'This game has since been saved in another tab.', other: "The other tab's" };

function showSaveStatus() {
  const save = player.batterySave;
  const hidden = !save || !current.game?.info.battery;
  byId('save-status').toggleAttribute('hidden', hidden);
  dismiss(TOPIC);
  clearTimeout(quietTimer);
  if (hidden) return;
  if (save.status === 'stored' && shownLook === LOOKS.pending) {
    quietTimer = window.setTimeout(showLook, QUIET_MS, LOOKS.stored);
  } else {
    showLook(LOOKS[save.status]);
  }

  if (save.status === 'failed') {
    notify(`Your progress is not being saved. ${save.error?.message}`, {
      topic: TOPIC,
      problem: true,
      keep: ['Download the save'],
      actions: { 'Download the save': async () => (await actions()).exportSave() },
    });
  } else if (save.status === 'superseded') {
    // The game began without its save, and nothing has been done in it yet.
    if (save.unread && !save.playedAt) return void attempt(reopen);
    const { cause, other } = conflictOf(save);
    notify(`${cause} Both saves are kept: go on with which?`, {
      topic: TOPIC,
      problem: true,
      actions: {
        [other]: async () => (await actions()).takeStoredSave(),
        "This tab's": async () => (await actions()).keepThisSave(),
      },
    });
  }
}

export function watchSaves() {
  addEventListener('beforeunload', (event) => player.batterySave?.atRisk && event.preventDefault());
  player.addEventListener('savestatus', showSaveStatus);
  player.addEventListener('load', () => {
    player.batterySave?.addEventListener('write', warnIfNotPersistent, { once: true });
    player.batterySave?.addEventListener('create', announceMissing);
  });
}

/** @param {Event} event */
function announceMissing({ target }) {
  if (current.game?.save === target) announce('missing', current.game);
}

/** Said once. The Battery save and Backup panels go on saying it. */
async function warnIfNotPersistent() {
  if (isDemo(current.game) || readSettings().toldNotLasting) return;
  if (await askToPersist()) return;
  optional(() => writeSettings({ toldNotLasting: true }));
  notify('Saved, but this browser may clear its storage unasked.', {
    topic: 'lasting',
    actions: { 'Back up': () => runCommand('backup') },
  });
}
