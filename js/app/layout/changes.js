// Reading and changing the player's `layout` setting, for the way that it is held now.
import { LAYOUT_VERSION } from '../../player/input/layout.js';
import { player } from '../game/current.js';

/** @import { Arrangement, Layout, Placement } from '../../player/input/layout.js' */

export const shell = () => /** @type {HTMLElement} */ (player.shadowRoot?.querySelector('.shell'));

export const orientation = () =>
  shell().classList.contains('landscape') ? 'landscape' : 'portrait';

/** @returns {Layout} */
export const layout = () => player.settings.layout ?? { version: LAYOUT_VERSION };

export const arrangement = () => layout()[orientation()] ?? {};

/** @param {Partial<Layout>} changes */
export const changeLayout = (changes) => player.configure({ layout: { ...layout(), ...changes } });

/** @param {Arrangement} changes */
export const changeArrangement = (changes) =>
  changeLayout({ [orientation()]: { ...arrangement(), ...changes } });

/** @param {string} name @param {Placement} changes */
export function place(name, changes) {
  const { buttons } = arrangement();
  changeArrangement({ buttons: { ...buttons, [name]: { ...buttons?.[name], ...changes } } });
}

/** @type {(name: string, x: number, y: number) => void} in the window's pixels */
export function moveTo(name, x, y) {
  const box = shell().getBoundingClientRect();
  const part = (/** @type {number} */ value) => Number(Math.max(0, Math.min(1, value)).toFixed(4));
  place(name, { x: part((x - box.x) / box.width), y: part((y - box.y) / box.height) });
}

/** Also mirrors what the user has moved, in both orientations. @param {boolean} leftHanded */
export function setHand(leftHanded) {
  const next = structuredClone(layout());
  for (const { buttons = {} } of [next.portrait ?? {}, next.landscape ?? {}]) {
    for (const placement of Object.values(buttons)) {
      if (placement.x !== undefined) placement.x = Number((1 - placement.x).toFixed(4));
    }
  }
  changeLayout({ ...next, leftHanded });
}
