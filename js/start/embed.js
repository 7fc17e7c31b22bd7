// dotclock-start.js, which an embedding page may put before dotclock-player.js.
import { explainFailures } from './explain.js';
import { requestCore, requestGame } from './head-start.js';

/** Written in by the build: what dotclock-player.js imports. @type {string[]} */
// @ts-expect-error
const scripts = PLAYER_SCRIPTS;

const players = Array.from(document.querySelectorAll('dotclock-player'));

/** An element that is not defined shows its text. One that is says the same by itself.
 * @param {string} sentence */
function show(sentence) {
  for (const player of players) player.append(sentence);
}

if (explainFailures(show, (script) => script.src.includes('dotclock-player.js'))) {
  for (const name of scripts) {
    const href = new URL(name, import.meta.url).href;
    document.head.append(
      Object.assign(document.createElement('link'), { rel: 'modulepreload', href }),
    );
  }
  // A player that is already defined has asked for these itself.
  if (!customElements.get('dotclock-player')) {
    const addresses = players.flatMap((player) =>
      ['src', 'patch'].map((name) => player.getAttribute(name)),
    );
    requestCore();
    requestGame(addresses, true);
  }
}
