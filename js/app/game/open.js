// Puts a game into the player, and tells the features. Every ROM comes through openRom().
import { describeRom, listMappers, MODELS } from '../../engine/index.js';
import { saveIdOf, saveKey } from '../../storage/battery-save.js';
import { getBootRoms } from '../../storage/boot-roms.js';
import { getGame, getRom } from '../../storage/library.js';
import { attempt, notify } from '../ui/notices.js';
import { current, player } from './current.js';
import { announce, features } from './features.js';

/**
 * @import { Game } from './current.js'
 * @typedef {object} OpenOptions
 * @property {string} [name]
 * @property {string} [saveId] files its data under this id instead of the ROM's hash
 * @property {string} [model] for this opening; otherwise the player's stored choice holds
 * @property {string} [mapper] likewise
 * @property {string} [track] of a music file
 * @property {Uint8Array} [state] to start from
 * @property {import('../share/read-link.js').Replay} [replay] for the debugger to play from `state`
 * @property {boolean} [scratch] reads and writes nothing stored until the player keeps it
 * @property {boolean} [paused] waits for Play even where sound is allowed
 * @property {string} [url]
 * @property {string} [patchUrl]
 * @property {boolean} [fromLink] the page's address names it, and stays as it is
 */

/**
 * An unknown name is passed on, for the engine to refuse.
 * @param {string | undefined} name @param {Game['info']} info
 */
function modelNamed(name, { preferredModel }) {
  if (name === 'auto' || name === 'auto-sgb') return undefined;
  if (name === 'auto-handheld') return preferredModel === 'sgb' ? 'dmg' : preferredModel;
  return /** @type {Game['model']} */ (name === 'cgb' ? 'cgb-e' : name);
}

/** A store that fails must not keep a game from starting. @param {string} key */
async function readChoices(key) {
  try {
    const [entry, bootRoms] = await Promise.all([getGame(key), getBootRoms()]);
    return { entry, bootRoms, isNew: !entry };
  } catch (/** @type {any} */ error) {
    notify(`The model and boot ROM chosen for this game could not be read. ${error.message}`, {
      topic: 'library',
    });
    return {};
  }
}

/**
 * On a refusal, the running game goes on.
 * @param {Uint8Array} rom
 * @param {OpenOptions} [options]
 */
export async function openRom(rom, options = {}) {
  const { saveId, state, scratch = false, paused, url, patchUrl } = options;
  let info = await describeRom(rom);
  const before = current.game;
  if (before) for (const { leaving } of features) await leaving?.(before);
  const key = saveKey({ hash: info.hash, saveId });
  const { entry, bootRoms, isNew = false } = scratch ? {} : await readChoices(key);
  const mapper = (await listMappers()).find((known) => known === (options.mapper ?? entry?.mapper));
  if (mapper) info = await describeRom(rom, { mapper });
  // A game keeps the name it was first given, unless its author names it.
  const name = (saveId && options.name) || entry?.name || options.name || info.title || 'Untitled';
  const model = modelNamed(options.model ?? MODELS.find((known) => known === entry?.model), info);
  const machine = model ?? info.preferredModel;
  const game = /** @type {Game} */ ({
    key,
    name,
    rom,
    info,
    saveId,
    model,
    mapper,
    scratch,
    isNew,
    url,
    patchUrl,
  });
  await player.load(rom, {
    name,
    model,
    mapper,
    saveId,
    state,
    scratch,
    paused,
    bootRom: bootRoms?.get(machine),
    async prepare(gameBoy, save) {
      current.game = Object.assign(game, { save, hadSave: save.bytes !== null || save.unread });
      for (const { prepare } of features) await attempt(() => prepare?.(game, gameBoy, options));
    },
  });
  announce('opened', game, options);
}

/** Opens the running game again, from what is stored. @param {string} [model] */
export async function reopen(model = current.game?.model ?? 'auto') {
  const { game } = current;
  if (game) await openRom(game.rom, { ...game, fromLink: true, model });
}

/** @param {string} key of a game in the library */
export async function openFromLibrary(key) {
  const rom = await getRom(key);
  if (!rom)
    throw new Error('The file of this game is not stored. Open it again: its saves are waiting.');
  await openRom(rom, { saveId: saveIdOf(key) });
}
