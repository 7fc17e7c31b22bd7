// Saving and loading states, each of which can be undone.

import { GameBoy, stateModel } from '../../engine/index.js';
import { captureState } from '../../storage/resume-point.js';
import { BEFORE_LOAD, Slots } from '../../storage/slots.js';
import { current, player, running } from '../game/current.js';
import { announce } from '../game/features.js';
import { chooseModel } from '../model/choose.js';
import { MODEL_NAMES } from '../ui/format.js';
import { notify } from '../ui/notices.js';
import { toPng } from '../ui/pictures.js';

/**
 * @import { StoredState } from '../../storage/resume-point.js'
 * @import { Game } from '../game/current.js'
 */

export const SLOTS = ['1', '2', '3', '4', '5', '6'];

/** Fires `change` when a slot has. */
export const slotChanges = new EventTarget();

/** @type {WeakMap<Game, string>} */
const chosenSlots = new WeakMap();
/** @type {WeakMap<Game, Slots>} */
const slotsOfGames = new WeakMap();
/** Also held here, so that undo works when the store does not.
 * @type {(StoredState & { scratch: boolean }) | null} */
let beforeLoad = null;

/** A scratch game has slots of its own, in memory. @param {Game} game */
export function slotsOf(game) {
  const slots = slotsOfGames.get(game) ?? new Slots(game.key, game);
  slotsOfGames.set(game, slots);
  return slots;
}

/** @param {string} slot */
function capture(slot) {
  const { game, gameBoy } = running();
  return captureState({ key: game.key, hash: game.info.hash }, gameBoy, slot);
}

/** @type {(game: Game, slot: string) => unknown} */
export const chooseSlot = (game, slot) => chosenSlots.set(game, slot);

/** The slot that the keys act on: the chosen one, or else the one last saved to. @param {Game} game */
export async function currentSlot(game) {
  const chosen = chosenSlots.get(game);
  if (chosen) return chosen;
  const states = await slotsOf(game).list();
  const [newest] = states
    .filter(({ slot }) => SLOTS.includes(slot))
    .sort((a, b) => b.time - a.time);
  return newest?.slot ?? SLOTS[0];
}

/** @param {string} [slot] */
export async function saveSlot(slot) {
  const { game } = running();
  const state = capture('');
  const thumbnail = await toPng(player.picture());
  try {
    state.slot = slot ?? (await currentSlot(game));
    await slotsOf(game).save({ ...state, thumbnail });
  } catch (/** @type {any} */ cause) {
    throw new Error(`The state was not saved. ${cause.message}`, { cause });
  }
  slotChanges.dispatchEvent(new Event('change'));
  const text = game.scratch
    ? `In slot ${state.slot} of this copy, until you leave it.`
    : `Saved to slot ${state.slot}.`;
  notify(text, { actions: { Undo: () => undoSave(state.slot) } });
}

/** @param {string} slot */
export async function undoSave(slot) {
  await slotsOf(running().game).undo(slot);
  slotChanges.dispatchEvent(new Event('change'));
  notify(`Slot ${slot} is as it was before.`);
}

/**
 * Changes the machine in a way that {@link undoLoad} takes back.
 * @template T
 * @param {() => T | Promise<T>} change
 */
export async function undoably(change) {
  const { game } = running();
  const before = capture(BEFORE_LOAD);
  const result = await change();
  beforeLoad = { ...before, scratch: game.scratch };
  // The status of the resume point tells of a store that fails.
  const stored = slotsOf(game)
    .save(before)
    .catch(() => {});
  await Promise.all([stored, announce('changed', game)]);
  return result;
}

export const canUndoLoad = () =>
  beforeLoad?.key === current.game?.key && beforeLoad?.scratch === current.game?.scratch;

export async function undoLoad() {
  const state = canUndoLoad() ? beforeLoad : await slotsOf(running().game).get(BEFORE_LOAD);
  if (state) await loadState(state, { saying: 'Back to the moment before.', undo: 'Redo' });
}

/**
 * Moves the game to the model that a state needs, once it is certain that the state will load there.
 * @param {Uint8Array} bytes
 */
async function moveToModelOf(bytes) {
  const { game } = running();
  const model = await stateModel(bytes);
  const trial = await GameBoy.create(game.rom, { model, mapper: game.mapper });
  try {
    trial.loadState(bytes);
  } finally {
    trial.dispose();
  }
  await chooseModel(model);
  return ` The model is now ${MODEL_NAMES[model]}.`;
}

/**
 * @param {{ bytes: Uint8Array, time?: number }} state
 * @param {{ saying?: string, undo?: string, keepBattery?: boolean }} [options]
 */
export async function loadState(
  { bytes, time: savedAt },
  { saying = 'Loaded.', undo = 'Undo', keepBattery } = {},
) {
  const moved = await undoably(async () => {
    try {
      player.loadState(bytes, { keepBattery, savedAt });
      return '';
    } catch (/** @type {any} */ error) {
      if (error.code !== 'state-wrong-model') throw error;
    }
    const note = await moveToModelOf(bytes);
    player.loadState(bytes, { keepBattery, savedAt });
    return note;
  });
  notify(saying + moved, { actions: { [undo]: undoLoad } });
}

/** @param {string} [slot] */
export async function loadSlot(slot) {
  const { game } = running();
  const from = slot ?? (await currentSlot(game));
  const state = await slotsOf(game).get(from);
  if (state) await loadState(state, { saying: `Loaded slot ${from}.` });
  else notify(`Slot ${from} is empty.`);
}

/** @type {(file: { name: string, bytes: Uint8Array }, keepBattery?: boolean) => Promise<void>} */
export const loadStateFile = (file, keepBattery) =>
  loadState(file, { saying: `Loaded the state ${file.name}.`, keepBattery });
