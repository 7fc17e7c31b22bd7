// What an embedded player says about the battery save. The page has its own words for this.
import { download, withoutExtension } from '../../common/files.js';
import { optional } from '../../common/optional.js';

/** @import { BatterySave, SaveStatus } from "../../storage/index.js" */
/** @import { DotclockPlayer } from "../element.js" */
/** @import { View } from "./view.js" */

/** @type {Record<SaveStatus, import("./text.js").TextName | ''>} */
const LAMP = {
  empty: '',
  pending: 'save-pending',
  stored: 'save-stored',
  failed: 'save-failed',
  superseded: 'save-failed',
  scratch: 'save-scratch',
};

let warnedOfFrame = false;

/** Browsers keep a frame's data apart by embedding site, and some drop it when the visit ends. */
async function mayNotLast() {
  if (window.top === window) return false;
  return !(await optional(() => navigator.storage.persisted()));
}

export class SaveNotices {
  #element;
  #view;
  #reload;
  /** @type {SaveStatus} */
  #shown = 'empty';

  /** @param {DotclockPlayer} element @param {View} view @param {() => void} reload from the store */
  constructor(element, view, reload) {
    this.#element = element;
    this.#view = view;
    this.#reload = reload;
    view.parts.lamp.addEventListener('click', () => this.#download());
  }

  /** @param {BatterySave} save */
  show(save) {
    const { status, error } = save;
    const view = this.#view;
    const { wording } = view;
    const before = this.#shown;
    this.#showLamp(status);
    if (status === 'superseded' && save.unread && !save.playedAt) {
      // The game began without its save, and nothing has been done in it yet.
      this.#reload();
    } else if (status === 'superseded') {
      view.showMessage(wording.say(save.unread ? 'save-found' : 'save-conflict'), {
        'keep-this': () => save.keep().then(() => this.#element.play()),
        'keep-other': this.#reload,
      });
    } else if (status === 'failed') {
      view.showMessage(wording.say('save-error', { cause: error ? wording.error(error) : '' }), {
        'download-save': () => this.#download(),
        'play-on': () => {},
      });
    } else if (before === 'failed' || before === 'superseded') {
      view.showMessage('');
    } else if (status === 'stored' && before === 'pending' && !warnedOfFrame) {
      warnedOfFrame = true;
      mayNotLast().then((fragile) => fragile && view.showToast(wording.say('save-fragile')));
    }
  }

  clear() {
    this.#showLamp('empty');
  }

  /** @param {SaveStatus} status */
  #showLamp(status) {
    this.#shown = status;
    this.#view.showLamp(status, LAMP[status]);
  }

  #download() {
    const { game } = this.#element;
    const bytes = game && this.#element.exportSave();
    if (bytes) download(bytes, `${withoutExtension(game.name) || 'game'}.sav`);
  }
}
