import { runCommand } from '../game/features.js';
import { notify } from '../ui/notices.js';
import { findResumeState, keepPlaces, markMoved, remember, resume } from './places.js';

/** @type {ReturnType<typeof resume>} */
let outcome;
/** @type {import('../../storage/states.js').StoredState | undefined} */
let place;

const topic = 'opened';
const states = () => import('../states/actions.js');

/** @type {import('../game/features.js').Feature} */
export default {
  start: keepPlaces,
  leaving: () => remember(),
  changed: markMoved,
  kept: markMoved,
  async prepare(game, gameBoy, { state }) {
    const wanted = !game.scratch && !state;
    place = wanted
      ? await findResumeState(game.key, gameBoy.model).catch(() => undefined)
      : undefined;
    outcome = resume(game, gameBoy, place);
  },
  opened() {
    const left = place;
    if (outcome === 'resumed') {
      notify('Resumed where you left off.', {
        topic,
        actions: { Restart: () => runCommand('reset') },
      });
    } else if (outcome === 'outdated' && left) {
      notify('Started from your battery save, which has changed since the moment you left.', {
        topic,
        actions: {
          'Go back there': async () => (await states()).loadState(left, { keepBattery: true }),
        },
      });
    } else if (outcome === 'unusable') {
      notify('The moment you left could not be read, so the game starts afresh.', { topic });
    }
  },
};
