// The entry for embeds: importing it defines <dotclock-player>.
import { DotclockPlayer } from './element.js';

export { CONTROLS, DEFAULT_KEYS } from './input/bindings.js';
export { DEFAULT_SETTINGS } from './settings.js';
export { DEFAULT_TEXT } from './ui/text.js';
export { PALETTES } from './video/colors.js';
export { DotclockPlayer };

/** @typedef {import("./input/bindings.js").Bindings} Bindings */
/** @typedef {import("./input/bindings.js").Control} Control */
/** @typedef {import("./game.js").GameDescription} GameDescription */
/** @typedef {import("./input/layout.js").Layout} Layout */
/** @typedef {import("./loader.js").LoadOptions} LoadOptions */
/** @typedef {import("./typed-element.js").PlayerAttributes} PlayerAttributes */
/** @typedef {import("./typed-element.js").PlayerError} PlayerError */
/** @typedef {import("./typed-element.js").PlayerEventMap} PlayerEventMap */
/** @typedef {import("./playback.js").PlayerStatus} PlayerStatus */
/** @typedef {import("./settings.js").Settings} Settings */
/** @typedef {import("./ui/text.js").TextTable} TextTable */

// Two embeds on a page may each bring the script.
if (globalThis.customElements && !customElements.get('dotclock-player')) {
  customElements.define('dotclock-player', DotclockPlayer);
}
