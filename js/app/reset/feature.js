import { player } from '../game/current.js';
import { ICONS } from '../ui/icons.js';
import { dismiss, notify } from '../ui/notices.js';

async function reset() {
  const { undoably, undoLoad } = await import('../states/actions.js');
  await undoably(() => player.reset());
  notify('The game was reset.', { actions: { Undo: undoLoad } });
}

/** @type {import('../game/features.js').Feature} */
export default {
  start() {
    player.addEventListener('crash', ({ detail }) =>
      notify(detail.message, { problem: true, topic: 'crash', actions: { Reset: reset } }),
    );
    player.addEventListener('recover', () => dismiss('crash'));
    player.addEventListener('unload', () => dismiss('crash'));
  },
  commands: { reset },
  gameMenu: () => [{ label: 'Reset', icon: ICONS.reset, run: reset }],
};
