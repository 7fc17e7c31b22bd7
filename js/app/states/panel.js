// State slots with thumbnails, undo, and states as files.

import { fill, h } from '../../common/dom.js';
import { download } from '../../common/files.js';
import { BEFORE_LOAD, undoSlot } from '../../storage/slots.js';
import { lastKeptFirst } from '../../storage/store.js';
import { current, player, running } from '../game/current.js';
import { openDialog } from '../ui/dialog.js';
import { heading, hint, row } from '../ui/fields.js';
import { pickFiles } from '../ui/files.js';
import { ago, dateAndTime, timeStamp } from '../ui/format.js';
import { attempt, button } from '../ui/notices.js';
import { pictureOf } from '../ui/pictures.js';
import * as actions from './actions.js';

/** @import { StoredState } from '../../storage/resume-point.js' */

function exportState() {
  const bytes = player.gameBoy?.saveState({ now: Math.floor(Date.now() / 1000) });
  if (bytes) download(bytes, `${current.game?.name} ${timeStamp()}.state`);
}

async function importState() {
  const [file] = await pickFiles();
  if (!file) return false;
  const { readFile } = await import('../game/read-files.js');
  await actions.loadStateFile(await readFile(file));
  return true;
}

/** What a state in the history was. @param {StoredState} state */
function originOf({ from = '' }) {
  if (from === BEFORE_LOAD) return 'Before a load or a reset';
  return from.startsWith('resume')
    ? 'Where the game was left'
    : `Slot ${Number.parseInt(from, 10)}`;
}

export async function open() {
  const { game } = running();
  /** @type {Map<string, StoredState>} */
  let held = new Map();
  let isRead = false;
  // refresh() reports a store that fails, and files work without it.
  let chosen = await actions.currentSlot(game).catch(() => actions.SLOTS[0]);

  /** Leaves the panel for the game, if `act` has changed the game. @param {() => unknown} act */
  const andPlay = (act) => async () => {
    if ((await act()) !== false) dialog.close();
  };
  const slots = h('fieldset', { className: 'slots', 'aria-label': 'Slot' });
  const save = button('', () => actions.saveSlot(chosen), { className: 'primary' });
  const load = button(
    '',
    andPlay(() => actions.loadSlot(chosen)),
  );
  const undoSave = button('Undo save', () => actions.undoSave(chosen), { className: 'plain' });
  const undoLoad = button('Undo load', andPlay(actions.undoLoad), { className: 'plain' });

  function label() {
    Object.assign(save, { textContent: `Save to ${chosen}` });
    Object.assign(load, { textContent: `Load ${chosen}`, disabled: !held.has(chosen) });
    undoSave.disabled = !held.has(undoSlot(chosen));
    undoLoad.disabled = !held.has(BEFORE_LOAD) && !actions.canUndoLoad();
  }

  /** @param {string} slot */
  function choice(slot) {
    const state = held.get(slot);
    const when = state ? ago(state.time) : isRead ? 'empty' : 'not read';
    const input = h('input', { type: 'radio', name: 'slot', checked: slot === chosen });
    input.ariaLabel = `Slot ${slot}, ${when}`;
    input.onchange = () => {
      chosen = slot;
      actions.chooseSlot(game, slot);
      label();
    };
    return h('label', {}, input, pictureOf(state?.thumbnail, slot), `${slot} · ${when}`);
  }

  /** @param {StoredState} state */
  function earlier(state) {
    const when = dateAndTime(state.time);
    const loadIt = andPlay(() => actions.loadState(state));
    return row(
      when,
      originOf(state),
      button('Load', loadIt, { 'aria-label': `Load the state of ${when}` }),
    );
  }

  const history = h('div');
  const draw = () => {
    const kept = lastKeptFirst([...held.values()].filter(({ from }) => from));
    fill(
      history,
      kept.length > 0 && [
        heading('Earlier states'),
        h('ul', { className: 'rows' }, kept.map(earlier)),
      ],
    );
    fill(slots, actions.SLOTS.map(choice));
    label();
  };
  const refresh = () =>
    attempt(async () => {
      held = new Map((await actions.slotsOf(game).list()).map((state) => [state.slot, state]));
      isRead = true;
      draw();
    });
  draw();
  /** @type {HTMLDialogElement} */
  const dialog = openDialog(
    { title: 'States', className: 'broad' },
    slots,
    h('div', { className: 'apart' }, save, load),
    h('div', { className: 'apart' }, undoSave, undoLoad),
    heading('Files'),
    hint('An exported state has BESS blocks, which other emulators read. Theirs load here too.'),
    h(
      'div',
      { className: 'actions' },
      button('Export this moment', exportState),
      button('Import', andPlay(importState)),
    ),
    history,
  );
  actions.slotChanges.addEventListener('change', refresh);
  dialog.addEventListener('close', () =>
    actions.slotChanges.removeEventListener('change', refresh),
  );
  await refresh();
}
