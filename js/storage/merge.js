// Adds another library to the stored one, wherever it comes from. Nothing is lost by it: where
// both have a save or a state, the one that is not chosen goes to the history for good.

import { randomId, sameBytes } from '../common/bytes.js';
import { saveLocation } from './battery-save.js';
import { addBootRom } from './boot-roms.js';
import { CHEATS, cheatsNotIn, parseCheats, updateCheats } from './cheats.js';
import { commit, peek, replayJournal, toSnapshot } from './conflicts.js';
import { result } from './indexed-db.js';
import { getGame, putCover, putGame } from './library.js';
import { resumeLocation, resumeSlot, toHistory } from './resume-point.js';
import { HISTORY_SLOT, keep, keepIn, write } from './store.js';

/**
 * @import { Catalog, CatalogGame } from './catalog.js'
 * @import { Location } from './conflicts.js'
 * @typedef {{ catalog: Catalog, read: (file: string) => Promise<Uint8Array> }} Library
 * @typedef {'newer' | 'stored' | 'incoming'} Preference which is current where both have one
 * @typedef {(game: CatalogGame, library: Library, prefer: Preference) => Promise<void>} Step
 */

const SET_ASIDE = /** @type {const} */ ({ reason: 'replaced', pinned: true });

/** @type {(prefer: Preference, stored: { time: number }, incoming: { time: number }) => boolean} */
const takes = (prefer, stored, incoming) =>
  prefer === 'newer' ? incoming.time >= stored.time : prefer === 'incoming';

/**
 * The games for which both have a battery save, and not the same one.
 * @param {Library} library
 */
export async function differingSaves({ catalog, read }) {
  const found = [];
  for (const game of catalog.games) {
    const stored = game.save && (await peek(saveLocation(game.key)));
    if (!game.save || !stored || sameBytes(stored.bytes, await read(game.save.file))) continue;
    found.push({ game, newerHere: !takes('newer', stored, game.save) });
  }
  return found;
}

/** @type {(location: Location, value: { bytes: Uint8Array, time: number }, prefer: Preference) => Promise<unknown>} */
async function mergeSnapshot(location, value, prefer) {
  await replayJournal(location);
  const stored = await location.read();
  if (sameBytes(stored?.bytes, value.bytes)) return;
  const incoming = toSnapshot({ ...value, writer: randomId() });
  if (stored && !takes(prefer, stored, incoming)) return location.keep(incoming, SET_ASIDE);
  return commit(location, incoming, { stored, force: true });
}

/** @type {Step} */
async function mergeSaves({ key, save, versions }, { read }, prefer) {
  if (save) {
    await mergeSnapshot(
      saveLocation(key),
      { bytes: await read(save.file), time: save.time },
      prefer,
    );
  }
  for (const { file, time, reason, pinned, keptAt = time } of versions) {
    await keep('versions', { key, bytes: await read(file), time }, { reason, pinned, keptAt });
  }
}

/** @type {Step} */
async function mergeStates({ key, states }, { read }, prefer) {
  for (const { file, thumbnail, reason = 'replaced', pinned, keptAt, ...facts } of states) {
    const state = { ...facts, key, bytes: await read(file) };
    if (thumbnail) Object.assign(state, { thumbnail: await read(thumbnail) });
    if (state.slot === resumeSlot(state.model)) {
      await mergeSnapshot(resumeLocation(key, state.slot), state, prefer);
    } else if (state.slot.startsWith(HISTORY_SLOT)) {
      await keep('states', state, { reason, pinned, keptAt: keptAt ?? state.time });
    } else {
      await write(['states'], async (store) => {
        const stored = await result(store.get([key, state.slot]));
        if (sameBytes(stored?.bytes, state.bytes)) return;
        const taken = !stored || takes(prefer, stored, state);
        if (stored) await keepIn(store, toHistory(taken ? stored : state), SET_ASIDE);
        if (taken) store.put(state);
      });
    }
  }
}

/** @type {Step} */
async function mergeEntry({ key, entry, rom, cover, data }, { read }) {
  const stored = await getGame(key);
  if (entry && (!stored || stored.hash === entry.hash)) {
    await putGame({ ...entry, key }, rom ? await read(rom) : null);
    if (cover && !stored) await putCover(key, await read(cover));
  }
  for (const { name, value } of data) {
    const added = await write(['gameData'], async (store) => {
      const absent = (await result(store.count([key, name]))) === 0;
      if (absent) store.put({ key, name, value });
      return absent;
    });
    if (added || name !== CHEATS) continue;
    const switchedOff = parseCheats(value).map((cheat) => ({ ...cheat, enabled: false }));
    await updateCheats(key, (own) => [...own, ...cheatsNotIn(switchedOff, own)]);
  }
}

/**
 * Safe to run again if it fails half way.
 * @param {Library} library
 * @param {{ prefer?: Preference, onProgress?: (fraction: number) => void }} [options] `prefer`
 *   applies to the games with differing saves, whose states follow them. Elsewhere the newer wins.
 */
export async function mergeLibrary(library, { prefer = 'newer', onProgress } = {}) {
  const { games, bootRoms } = library.catalog;
  const disputed = new Set((await differingSaves(library)).map(({ game }) => game));
  // Saves first: if the store fills up, what is left out can be had again.
  const steps = [mergeSaves, mergeStates, mergeEntry];
  let done = 0;
  for (const step of steps) {
    for (const game of games) {
      await step(game, library, disputed.has(game) ? prefer : 'newer');
      onProgress?.(++done / (steps.length * games.length));
    }
  }
  for (const { model, file } of bootRoms) await addBootRom(model, await library.read(file));
}
