// A game as it leaves this device, and as it joins the library of the next.
import { sameBytes } from '../../common/bytes.js';
import { describeRom } from '../../engine/index.js';
import { saveIdOf, saveKey, saveLocation } from '../../storage/battery-save.js';
import { peek } from '../../storage/conflicts.js';
import { getGame, getRom } from '../../storage/library.js';
import { mergeLibrary } from '../../storage/merge.js';
import { captureState, resumeLocation, resumeSlot } from '../../storage/resume-point.js';
import { player, running } from '../game/current.js';
import { announce } from '../game/features.js';
import { openRom } from '../game/open.js';
import { addToLibrary } from '../library/add.js';

/**
 * @import { GameInTransit, receiveGame } from './exchange.js'
 * @typedef {Awaited<ReturnType<typeof receiveGame>>} ArrivedGame
 */

const NONE = new Uint8Array();

/** From the machine, since the store may be behind it. @returns {GameInTransit} */
export function packRunningGame() {
  const { game, gameBoy } = running();
  const { key, name, saveId, mapper, rom, info } = game;
  const save = player.exportSave() ?? NONE;
  const savedAt = Math.floor(player.batterySave?.storedAt ?? Date.now());
  const { model, bytes, ramCrc = 0 } = captureState({ key, hash: info.hash }, gameBoy, '');
  return { name, saveId, model, mapper, rom, save, savedAt, state: bytes, ramCrc };
}

/**
 * As it was left. A scanned code opens a new tab, in which no game is running.
 * @param {import('../../storage/library.js').LibraryEntry} entry
 * @returns {Promise<GameInTransit>}
 */
export async function packStoredGame({ key, name, hash, mapper, model }) {
  const rom = await getRom(key);
  if (!rom) throw new Error(`The file of ${name} is not stored on this device.`);
  model ??= (await describeRom(rom, { mapper })).preferredModel;
  const save = await peek(saveLocation(key));
  /** @type {any} */
  const point = await peek(resumeLocation(key, resumeSlot(model)));
  return {
    ...{ name, saveId: saveIdOf(key), model, mapper, rom },
    save: save?.bytes ?? NONE,
    savedAt: Math.floor(save?.time ?? 0),
    state: point?.hash === hash ? point.bytes : NONE,
    ramCrc: point?.ramCrc ?? 0,
  };
}

/** @param {ArrivedGame} game */
const keyOf = ({ info, saveId }) => saveKey({ hash: info.hash, saveId });

/** What continuing would replace here, for the user to read. @param {ArrivedGame} game */
export async function describeReplaced(game) {
  const key = keyOf(game);
  await announce('flush');
  const [entry, save, point] = await Promise.all([
    getGame(key),
    peek(saveLocation(key)),
    peek(resumeLocation(key, resumeSlot(game.model))),
  ]);
  const notes = [];
  if (entry && entry.hash !== game.info.hash) {
    notes.push(`It takes the place of another build in your library, ${entry.name}.`);
  }
  if (save && game.save.length && !sameBytes(save.bytes, game.save)) {
    const age = save.time > game.savedAt ? 'a newer' : 'an older';
    notes.push(`This device has ${age} save of it, which stays as an earlier version.`);
  } else if (point && game.state.length) {
    notes.push('The place where you left it on this device stays among its states.');
  }
  return notes.join(' ');
}

/** Stores the save and the moment by the rules of a restore, and resumes from them.
 * @param {ArrivedGame} game */
export async function continueHere(game) {
  const { rom, info, saveId, model, save, state, ramCrc } = game;
  const key = keyOf(game);
  const slot = resumeSlot(model);
  // Where the saves are the same, a merge takes the later moment. The user has chosen this one.
  const time = Math.max(Date.now(), (await peek(resumeLocation(key, slot)))?.time ?? 0);
  const moment = { file: 'state', slot, hash: info.hash, model, time, ramCrc };
  const stored = {
    key,
    save: save.length ? { file: 'save', time: Math.min(game.savedAt, time) } : undefined,
    states: state.length ? [moment] : [],
    versions: [],
    data: [],
  };
  await mergeLibrary(
    {
      catalog: { games: [stored], bootRoms: [] },
      read: async (file) => (file === 'save' ? save : state),
    },
    { prefer: 'incoming' },
  );
  await openRom(rom, {
    name: game.name,
    saveId,
    model: model === info.preferredModel ? 'auto' : model,
    mapper: game.mapper ?? 'auto',
  });
  const { game: opened } = running();
  await addToLibrary(opened, { model: opened.model, mapper: opened.mapper });
  player.play();
}
