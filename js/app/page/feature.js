// The page around the game: its toolbar, title and address, and the messages of the player.
import { current, exported, player } from '../game/current.js';
import { findCommand, runCommand } from '../game/features.js';
import { closeDialogs } from '../ui/dialog.js';
import { byId } from '../ui/dom.js';
import { attempt, dismiss, notify, report } from '../ui/notices.js';

/** Drops a link that no longer applies, and lets a reload come back to this game.
 * @param {import('../game/current.js').Game} game */
function setAddress({ key, scratch }) {
  try {
    history.replaceState(scratch ? null : { key }, '', location.href.replace(/[?#].*/s, ''));
  } catch {
    // A sandboxed frame may not.
  }
}

function hideProgress() {
  byId('opening').hidden = true;
}

/**
 * A doubtful mapper may keep the game from starting, so that note returns until one is chosen.
 * @param {import('../game/current.js').Game} game
 */
function showHeaderNotes({ info, isNew, mapper }) {
  // Where nothing can be chosen, the header is the author's business alone.
  if (!findCommand('model')) return;
  const doubtful = !mapper && info.problems.some(({ code }) => code === 'mapper-doubtful');
  if (!doubtful && !(isNew && info.notes.length)) return;
  notify(info.notes.join('\n'), {
    topic: 'header',
    actions: doubtful ? { 'Choose a mapper': () => runCommand('model') } : {},
  });
}

/** @type {import('../game/features.js').Feature} */
export default {
  start() {
    player.fullscreenTarget = document.documentElement;
    for (const button of document.querySelectorAll('.toolbar button')) {
      const command = findCommand(button.id);
      if (command) button.addEventListener('click', () => attempt(command));
      else button.remove();
    }
    player.addEventListener('action', (event) => {
      const { name } = event.detail;
      const command = findCommand(name);
      if (!command) return;
      event.preventDefault();
      if (current.game || name === 'menu') attempt(command);
    });
    player.addEventListener('notice', ({ detail }) => notify(detail.message, { topic: 'player' }));
    player.addEventListener('error', (event) => report(/** @type {any} */ (event).detail));
  },
  ready: hideProgress,
  prepare: hideProgress,
  opened(game, { fromLink }) {
    document.title = exported.title ?? `${game.name} · Dotclock`;
    byId('heading').textContent = game.name;
    if (!fromLink) setAddress(game);
    for (const topic of ['problem', 'news', 'header', 'opened']) dismiss(topic);
    showHeaderNotes(game);
    closeDialogs();
    // Or Enter would press the button that opened the game, in place of Start.
    if (document.activeElement !== document.body) player.focus();
  },
  kept: setAddress,
};
