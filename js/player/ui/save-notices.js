// What an embedded player says about the battery save. The page has its own words for this.
import { download, withoutExtension } from '../../common/files.js';
import { optional } from '../../common/optional.js';

/** @import { SaveStatus } from "../../storage/index.js" */
/** @import { Game } from "../game.js" */
/** @import { View } from "./view.js" */

/** @type {Record<SaveStatus, string>} */
const LAMP = {
  empty: '',
  pending: 'Saving',
  stored: 'Saved',
  failed: 'Not saved',
  superseded: 'Not saved',
  scratch: 'Copy',
};

let warnedOfFrame = false;

/** @param {Game | null} game */
export function downloadSave(game) {
  const bytes = game?.readSave();
  if (!game || !bytes) return;
  download(bytes, `${withoutExtension(game.description.name) || 'game'}.sav`);
}

/** Browsers keep a frame's data apart by embedding site, and some drop it when the visit ends. */
async function mayNotLast() {
  if (window.top === window) return false;
  return !(await optional(() => navigator.storage.persisted()));
}

/**
 * @param {View} view
 * @param {Game} game
 * @param {{ keep: () => void, reload: () => void }} actions
 */
export function showSaveStatus(view, game, { keep, reload }) {
  const { status, error } = game.save;
  const before = view.parts.lamp.dataset.save;
  view.showLamp(status, LAMP[status]);
  if (status === 'superseded') {
    view.showMessage(
      'This game was saved somewhere else in this browser. Which progress goes on?',
      {
        'This one': keep,
        'The other': reload,
      },
    );
  } else if (status === 'failed') {
    view.showMessage(`Your progress is not being saved. ${error?.message ?? ''}`, {
      'Download save': () => downloadSave(game),
      'Play on': () => {},
    });
  } else if (before === 'failed' || before === 'superseded') {
    view.showMessage('');
  } else if (status === 'stored' && before === 'pending' && !warnedOfFrame) {
    warnedOfFrame = true;
    const warning =
      "Saved, but the browser may clear an embedded game's data. Select “Saved” for a copy.";
    mayNotLast().then((fragile) => fragile && view.showToast(warning));
  }
}
