// The dialog that makes a link to a bug.
import { fill, h } from '../../common/dom.js';
import { cheatsOf } from '../cheats/collection.js';
import { linkView } from '../share/link-view.js';
import { makeLink } from '../share/make-link.js';
import { openDialog } from '../ui/dialog.js';
import { hint, selectField } from '../ui/fields.js';
import { recordReplay } from './replay.js';

/** @type {Array<[number, string]>} */
const LENGTHS = [
  [10, 'The last 10 seconds'],
  [60, 'The last minute'],
];

/** @param {import('./session.js').Session} session */
export async function openShareDialog(session) {
  const { game, debug } = session;
  session.pause();
  const result = h('div', { className: 'stack' });
  // Under `dotclock serve`, the address gives another ROM after the next build.
  const isHosted = game.url && !game.saveId;
  const source = isHosted ? { url: game.url, patch: game.patchUrl } : { rom: game.rom };
  let latest = 0;

  /** @param {number} wanted seconds */
  async function make(wanted) {
    const mine = ++latest;
    fill(result, hint('Trying the replay…'));
    try {
      const cheats = (await cheatsOf(game))
        .filter(({ enabled }) => enabled)
        .map(({ code }) => code);
      const { state, replay, seconds } = await recordReplay(session, { seconds: wanted, cheats });
      if (mine !== latest) return;
      const { name, mapper } = game;
      const link = makeLink(location.href, {
        ...source,
        name,
        model: debug.gameBoy.model,
        state,
        replay: { ...replay, mapper },
      });
      fill(
        result,
        h('p', {}, `It replays ${seconds.toFixed(1)} seconds, and stops here.`),
        linkView(link, name),
      );
    } catch (/** @type {any} */ error) {
      fill(result, h('p', { className: 'error', role: 'alert' }, error.message));
    }
  }

  openDialog(
    { title: 'Share this bug' },
    hint(
      `The link opens the debugger at this instruction, with the time before it to go back through. It holds a copy of your save${isHosted ? '' : ' and the ROM'}, but no source.`,
    ),
    selectField('Replay', LENGTHS, LENGTHS[0][0], make),
    result,
  );
  await make(LENGTHS[0][0]);
}
