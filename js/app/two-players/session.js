// The second player: a player element of its own, kept linked to the page's through changes of game.
import { describeRom } from '../../engine/index.js';
import { saveKey } from '../../storage/index.js';
import { current, player } from '../game/current.js';
import { reopen } from '../game/open.js';
import { attempt } from '../ui/notices.js';
import { shareControls } from './controls.js';
import { placeBeside } from './layout.js';

/**
 * @import { DotclockPlayer } from '../../player/element.js'
 * @typedef {{ name: string, rom: Uint8Array, saveId?: string }} SecondGame
 * @typedef {{ element: DotclockPlayer, game: SecondGame, end: AbortController }} Session
 */

/** @type {Session | null} */
let session = null;

export const secondPlayer = () => session?.element ?? null;

/**
 * A game plays on its usual save, so that two games can trade. Two copies of one game cannot share
 * a save, so the second copy has another, which lasts like any.
 * @param {SecondGame} game
 */
async function saveIdFor({ rom, saveId }) {
  const usual = saveKey({ hash: (await describeRom(rom)).hash, saveId });
  return usual === player.game?.saveKey ? `${usual}/player-2` : saveId;
}

/** @type {(element: DotclockPlayer, game: SecondGame) => Promise<void>} */
const insert = async (element, game) =>
  element.load(game.rom, { name: game.name, saveId: await saveIdFor(game), paused: true });

/** A change of game or model on either side pulls the cable out. */
async function linkAgain() {
  if (!session?.element.gameBoy || !player.gameBoy) return;
  const { element, game } = session;
  if (element.game?.saveKey !== player.game?.saveKey) return player.link(element);
  // Player 1 has taken over the save of player 2, and may have read it before its last write.
  await insert(element, game);
  await player.batterySave?.refresh();
  if (player.batterySave?.status === 'superseded') await reopen();
}

/** @param {SecondGame} game */
async function begin(game) {
  const element = /** @type {DotclockPlayer} */ (document.createElement('dotclock-player'));
  const end = new AbortController();
  const { signal } = end;
  session = { element, game, end };
  current.linkPort?.unplug();
  current.linkPort = { name: 'the cable to player 2', unplug: leave };
  shareControls(element, signal);
  placeBeside(element, signal);
  try {
    await insert(element, game);
    await player.link(element);
  } catch (error) {
    leave();
    throw error;
  }
  player.addEventListener('unload', () => element.pause(), { signal });
  for (const side of [player, element]) {
    side.addEventListener('load', () => attempt(linkAgain), { signal });
  }
}

/** Gives player 2 this game. On a refusal, all stays as it was. @param {SecondGame} game */
export async function join(game) {
  if (!session) return begin(game);
  const joined = session;
  await insert(joined.element, game);
  joined.game = game;
}

/** Removing the element stores its save. */
export function leave() {
  if (session) current.linkPort = null;
  player.unlink();
  session?.end.abort();
  session = null;
}
