// Puts a game into the player, with all that is stored for it.
import { describeRom, MODELS } from '../../engine/index.js';
import { saveIdOf, saveKey } from '../../storage/battery-save.js';
import { getBootRoms } from '../../storage/boot-roms.js';
import { getGame, getRom, putGame } from '../../storage/library.js';
import { findResumeState, remember, resume } from '../resume/places.js';
import { closeDialogs } from '../ui/dialog.js';
import { byId } from '../ui/dom.js';
import { attempt, dismiss, notify } from '../ui/notices.js';
import { player, stage } from './current.js';
import { extensions } from './features.js';

/**
 * @import { Game } from './current.js'
 * @typedef {object} OpenOptions
 * @property {string} [name]
 * @property {string} [saveId] files its data under this id instead of the ROM's hash
 * @property {string} [model] for this opening; otherwise the player's stored choice holds
 * @property {Uint8Array} [state] to start from
 * @property {boolean} [scratch] reads and writes nothing stored until the player keeps it
 * @property {boolean} [paused] waits for Play even where sound is allowed
 * @property {string} [url]
 * @property {string} [patchUrl]
 * @property {boolean} [fromLink] the page's address names it, and stays as it is
 */

/** An unknown name is passed on, for the engine to refuse. @param {string} [name] */
const modelNamed = (name) =>
  /** @type {Game['model']} */ (name === 'auto' ? undefined : name === 'cgb' ? 'cgb-e' : name);

/** A store that fails must not keep a game from starting. */
const orNothing = /** @type {<T>(read: Promise<T>) => Promise<T | undefined>} */ (
  (read) => read.catch(() => undefined)
);

/**
 * On a refusal, the running game goes on.
 * @param {Uint8Array} rom
 * @param {OpenOptions} [options]
 */
export async function openRom(rom, options = {}) {
  const { saveId, state, scratch = false, paused, url, patchUrl } = options;
  const info = await describeRom(rom);
  if (player.batterySave?.atRisk) await (await import('../saves/actions.js')).confirmLeaving();
  const key = saveKey({ hash: info.hash, saveId });
  const [entry, bootRoms] = await Promise.all([
    scratch ? undefined : orNothing(getGame(key)),
    scratch ? undefined : orNothing(getBootRoms()),
    remember(),
  ]);
  // A game keeps the name it was first given, unless its author names it.
  const name = (saveId && options.name) || entry?.name || options.name || info.title || 'Untitled';
  const model = modelNamed(options.model ?? MODELS.find((known) => known === entry?.model));
  const machine = model ?? info.preferredModel;
  const left = scratch || state ? undefined : await orNothing(findResumeState(key, machine));
  /** @type {Game} */
  const game = { key, name, rom, info, saveId, model, scratch, url, patchUrl };
  /** @type {ReturnType<typeof resume>} */
  let start;
  await player.load(rom, {
    name,
    model,
    saveId,
    state,
    scratch,
    paused,
    bootRom: bootRoms?.get(machine),
    async prepare(gameBoy, save) {
      stage.game = Object.assign(game, { hadSave: save.bytes !== null });
      start = resume(game, gameBoy, left);
      for (const { prepare } of extensions) await attempt(() => prepare?.(game, gameBoy));
    },
  });
  show(game);
  if (!options.fromLink) setAddress(game);
  if (!scratch) shelve(game);
  if (start || scratch || (!entry && (info.battery || info.notes.length))) {
    import('../saves/other-builds.js').then(
      ({ greet }) => greet(game, { start, left, isNew: !entry }),
      () => {},
    );
  }
  for (const { opened } of extensions) attempt(() => opened?.(game));
}

/** @param {Game} game */
function show(game) {
  player.speed = 1;
  document.title = document.body.dataset.title ?? `${game.name} · Dotclock`;
  byId('heading').textContent = game.name;
  byId('welcome').hidden = true;
  byId('states').hidden = false;
  for (const topic of ['problem', 'news', 'header', 'arrival']) dismiss(topic);
  closeDialogs();
  // Or Enter would press the button that opened the game, in place of Start.
  if (document.activeElement !== document.body) player.focus();
}

/** Drops a link that no longer applies, and lets a reload come back to this game. @param {Game} game */
export function setAddress({ key, scratch }) {
  try {
    history.replaceState(scratch ? null : { key }, '', location.href.replace(/[?#].*/s, ''));
  } catch {
    // A sandboxed frame may not.
  }
}

/**
 * Adds a game to the library, or moves it to the front.
 * @param {Pick<Game, 'key' | 'name' | 'info' | 'rom'>} game
 * @param {{ model?: string }} [choices] to keep with it
 */
export async function shelve({ key, name, info, rom }, choices) {
  try {
    const entry = { key, name, hash: info.hash, title: info.title, playedAt: Date.now() };
    await putGame({ ...entry, ...choices }, rom);
  } catch (/** @type {any} */ error) {
    notify(`${name} is not in your library. ${error.message}`, { topic: 'library' });
  }
}

/** Opens the running game again, from what is stored. @param {string} [model] */
export async function reopen(model = stage.game?.model ?? 'auto') {
  const { game } = stage;
  if (game) await openRom(game.rom, { ...game, fromLink: true, model });
}

/** @param {string} key of a game in the library */
export async function openFromLibrary(key) {
  const rom = await getRom(key);
  if (!rom)
    throw new Error('The file of this game is not stored. Open it again: its saves are waiting.');
  await openRom(rom, { saveId: saveIdOf(key) });
}
