// Opens and closes the debugger, and moves it to each new machine in the player.
import { addStyles } from '../../common/dom.js';
import { current, player, running } from '../game/current.js';
import { attempt, dismiss, notify } from '../ui/notices.js';
import css from './debugger.css';
import { findFiles } from './find-files.js';
import { rememberOpen } from './remembered.js';
import { playReplay } from './replay.js';
import { Session } from './session.js';
import { showWorkbench } from './workbench.js';

/**
 * @import { GameBoy } from '../../engine/index.js'
 * @import { Game } from '../game/current.js'
 * @import { Replay } from '../share/read-link.js'
 * @import { ProjectFile } from './find-files.js'
 */

addStyles(css);

/** @type {Session | null} */
let session = null;
/** Counts the attachments, so that a slow one gives way to a later one or to Close. */
let turn = 0;
/** The files that the user gave for each ROM, by its hash. @type {Map<string, ProjectFile[]>} */
const given = new Map();
/** Files that came before their game. @type {ProjectFile[]} */
const waiting = [];

/** Going back would take one end of the cable into the past without the other. @param {GameBoy} gameBoy */
const isLinked = (gameBoy) => current.linkPort !== null || gameBoy.linkPortInUse;

function detach() {
  turn++;
  session?.end();
  session = null;
}

function close() {
  detach();
  rememberOpen(false);
  player.focus();
}

function closeIfLinked() {
  if (!session || !isLinked(session.debug.gameBoy)) return;
  close();
  notify('The debugger was closed, because the link port is in use.');
}

/**
 * @param {Game} game @param {GameBoy} gameBoy
 * @param {string[]} [addresses] of symbols and source; by default those that the page's own names
 */
export async function attach(game, gameBoy, addresses) {
  detach();
  if (isLinked(gameBoy)) {
    rememberOpen(false);
    const name = current.linkPort?.name ?? 'a cable';
    throw new Error(`The debugger is off while the link port is in use. Unplug ${name} first.`);
  }
  const mine = turn;
  const found = await findFiles(game, addresses);
  if (mine !== turn) return;
  const started = await Session.start(game, gameBoy, found.addresses);
  if (mine !== turn) return started.end();
  session = started;
  await attempt(() => started.addFiles([...found.files, ...(given.get(game.info.hash) ?? [])]));
  if (mine !== turn) return;
  // `dotclock serve --replay` runs a new build as it loads, and no breakpoint may cut that short.
  const restore = () => started.restore();
  if (player.gameBoy === gameBoy) restore();
  else player.addEventListener('load', restore, { once: true, signal: started.signal });
  showWorkbench(started, { close, takeSources });
  rememberOpen(true);
  if (found.problems.length) notify(found.problems.join('\n'), { problem: true, topic: 'symbols' });
}

export async function open() {
  const { game, gameBoy } = running();
  if (!session) await attach(game, gameBoy);
}

/** @param {Game} game @param {Replay} [replay] */
export async function opened(game, replay) {
  if (waiting.length) await takeSources(waiting.splice(0));
  if (replay && session?.game === game) await playReplay(session, replay);
}

export const changed = () => session?.reloaded();

/** Symbols or source that were dropped or picked. @param {ProjectFile[]} files */
export async function takeSources(files) {
  const { game } = current;
  // A player may open an archive that happens to hold a game's source.
  const isMeant = files.some(({ archive }) => !archive);
  if (!game) {
    if (!isMeant) return false;
    waiting.push(...files);
    notify('Now open the ROM that these files belong to.', { topic: 'symbols', stay: true });
    return true;
  }
  dismiss('symbols');
  given.set(game.info.hash, [...(given.get(game.info.hash) ?? []), ...files]);
  if (session) await session.addFiles(files);
  else if (isMeant) await open();
  return session !== null;
}

player.addEventListener('unload', detach);
// A change of model puts the cartridge into a new machine.
player.addEventListener('load', () => {
  const { gameBoy } = player;
  if (!session || !gameBoy || session.debug.gameBoy === gameBoy) return;
  const { game, addresses } = session;
  attempt(() => attach(game, gameBoy, addresses));
});
player.addEventListener('play', closeIfLinked);
player.addFrameHook(closeIfLinked);
// While the game is paused, only a dialog plugs anything in.
addEventListener('close', closeIfLinked, { capture: true });
