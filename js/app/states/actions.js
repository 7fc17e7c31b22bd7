// Saving and loading states, each of which can be undone.

import { GameBoy, stateModel } from '../../engine/index.js';
import {
  getState,
  listStates,
  putState,
  replaceState,
  undoReplaceState,
} from '../../storage/states.js';
import { current, player, running } from '../game/current.js';
import { announce } from '../game/features.js';
import { chooseModel } from '../model/choose.js';
import { MODEL_NAMES } from '../ui/format.js';
import { notify } from '../ui/notices.js';
import { toPng } from '../ui/pictures.js';
import { captureState } from './capture.js';

/**
 * @import { StoredState } from '../../storage/states.js'
 * @import { Game } from '../game/current.js'
 */

export const SLOTS = ['1', '2', '3', '4', '5', '6'];
/** The moment before the last load, import or reset. */
export const BEFORE_LOAD = 'before-load';

/** Fires `change` when a slot has. */
export const slotChanges = new EventTarget();

/** @type {WeakMap<Game, string>} */
const chosenSlots = new WeakMap();
/** Also held here, so that undo works when the store does not. @type {StoredState | null} */
let beforeLoad = null;

/** @type {(game: Game, slot: string) => unknown} */
export const chooseSlot = (game, slot) => chosenSlots.set(game, slot);

/** The slot that the keys act on: the chosen one, or else the one last saved to. @param {Game} game */
export async function currentSlot(game) {
  const chosen = chosenSlots.get(game);
  if (chosen) return chosen;
  const states = await listStates(game.key).catch(() => []);
  const [newest] = states
    .filter(({ slot }) => SLOTS.includes(slot))
    .sort((a, b) => b.time - a.time);
  return newest?.slot ?? SLOTS[0];
}

/** @param {string} [slot] */
export async function saveSlot(slot) {
  const { game, gameBoy } = running();
  const state = captureState(game, gameBoy, '');
  const thumbnail = await toPng(player.picture());
  const into = slot ?? (await currentSlot(game));
  try {
    await replaceState({ ...state, slot: into, thumbnail });
  } catch (/** @type {any} */ cause) {
    throw new Error(`The state was not saved. ${cause.message}`, { cause });
  }
  slotChanges.dispatchEvent(new Event('change'));
  notify(`Saved to slot ${into}.`, { actions: { Undo: () => undoSave(into) } });
}

/** @param {string} slot */
export async function undoSave(slot) {
  await undoReplaceState(running().game.key, slot);
  slotChanges.dispatchEvent(new Event('change'));
  notify(`Slot ${slot} is as it was before.`);
}

/**
 * Changes the machine in a way that {@link undoLoad} takes back.
 * @template T
 * @param {() => T | Promise<T>} change
 */
export async function undoably(change) {
  const { game, gameBoy } = running();
  const before = captureState(game, gameBoy, BEFORE_LOAD);
  const result = await change();
  beforeLoad = before;
  await Promise.all([game.scratch || putState(before).catch(() => {}), announce('changed', game)]);
  return result;
}

export const canUndoLoad = () => beforeLoad?.key === current.game?.key;

export async function undoLoad() {
  const state = canUndoLoad() ? beforeLoad : await getState(running().game.key, BEFORE_LOAD);
  if (state) await loadState(state, { saying: 'Back to the moment before.', undo: 'Redo' });
}

/**
 * Moves the game to the model that a state needs, once it is certain that the state will load there.
 * @param {Uint8Array} bytes
 */
async function moveToModelOf(bytes) {
  const { game } = running();
  const model = await stateModel(bytes);
  const trial = await GameBoy.create(game.rom, { model });
  try {
    trial.loadState(bytes);
  } finally {
    trial.dispose();
  }
  await chooseModel(model);
  return ` The model is now ${MODEL_NAMES[model]}.`;
}

/**
 * @param {{ bytes: Uint8Array }} state
 * @param {{ saying?: string, undo?: string, keepBattery?: boolean }} [options]
 */
export async function loadState(
  { bytes },
  { saying = 'Loaded.', undo = 'Undo', keepBattery } = {},
) {
  const moved = await undoably(async () => {
    try {
      player.loadState(bytes, { keepBattery });
      return '';
    } catch (/** @type {any} */ error) {
      if (error.code !== 'state-wrong-model') throw error;
    }
    const note = await moveToModelOf(bytes);
    player.loadState(bytes, { keepBattery });
    return note;
  });
  notify(saying + moved, { actions: { [undo]: undoLoad } });
}

/** @param {string} [slot] */
export async function loadSlot(slot) {
  const { game } = running();
  const from = slot ?? (await currentSlot(game));
  const state = await getState(game.key, from);
  if (state) await loadState(state, { saying: `Loaded slot ${from}.` });
  else notify(`Slot ${from} is empty.`);
}

/** @type {(file: { name: string, bytes: Uint8Array }, keepBattery?: boolean) => Promise<void>} */
export const loadStateFile = (file, keepBattery) =>
  loadState(file, { saying: `Loaded the state ${file.name}.`, keepBattery });
