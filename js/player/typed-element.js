// The player's events, and a base class whose addEventListener() knows them.

/** A refusal, or any other error that stopped the player.
 * @typedef {Error & { code?: string, url?: string }} PlayerError */

/**
 * The `detail` of each event. None of them bubbles.
 * @typedef {object} PlayerEventDetails
 * @property {{ loaded: number, total: number | null }} progress Bytes of a download.
 * @property {import("./game.js").GameDescription} load A new machine is in place, and has not run yet.
 * @property {null} unload The game is about to be taken out. Its machine can still be used.
 * @property {PlayerError} error
 * @property {null} play
 * @property {null} pause
 * @property {{ status: import("../storage/index.js").SaveStatus, error: Error | null }} savestatus
 * @property {Readonly<import("./settings.js").Settings>} settingschange
 * @property {{ message: string }} notice Cancel it to show the message yourself.
 * @property {{ name: import("./input/bindings.js").Control }} action A control that acts once was
 *   pressed. Cancel it to stop the player from acting on it.
 * @property {null} unlink
 * @property {import("../engine/index.js").Crash} crash An illegal opcode locked the CPU.
 * @property {null} recover It runs again.
 */

/**
 * @typedef {{ [Type in keyof PlayerEventDetails]: CustomEvent<PlayerEventDetails[Type]> }} PlayerEventMap
 * @typedef {<Type extends keyof PlayerEventMap>(
 *   type: Type,
 *   listener: (event: PlayerEventMap[Type]) => void,
 *   options?: boolean | AddEventListenerOptions,
 * ) => void} Listen
 * @typedef {{ addEventListener: Listen, removeEventListener: Listen } & HTMLElement} PlayerEventTarget
 */

/** A server that renders a page can import the player: it has no HTMLElement, and defines nothing. */
export const TypedElement = /** @type {new () => PlayerEventTarget} */ (
  globalThis.HTMLElement ?? Object
);
