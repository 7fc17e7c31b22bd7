import { current } from '../game/current.js';
import { byId } from '../ui/dom.js';

/** @type {import('../game/features.js').Feature} */
export default {
  ready: async () => current.game || (await import('./welcome.js')).showWelcome(),
  opened() {
    byId('welcome').hidden = true;
  },
};
