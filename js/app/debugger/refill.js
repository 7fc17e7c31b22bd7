// Draws a part of a panel again by changing only what differs. Panels are drawn several times a
// second while the game runs, and new elements would lose the focus, a click or a half-typed value.
// A handler may move to an older element, so it must take its element from the event.
import { h } from '../../common/dom.js';

/** @import { Child } from '../../common/dom.js' */

const HANDLERS = /** @type {const} */ (['onclick', 'onchange', 'onkeydown']);

/** @param {HTMLElement} old @param {HTMLElement} next */
function copyElement(old, next) {
  if (old instanceof HTMLInputElement && next instanceof HTMLInputElement) {
    const isBeingTyped = old.matches(':focus') && old.value !== old.defaultValue;
    if (!isBeingTyped && old.value !== next.value) old.value = next.value;
    old.checked = next.checked;
  }
  for (const name of old.getAttributeNames())
    if (!next.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of next.attributes) {
    if (old.getAttribute(name) === value) continue;
    // A Content-Security-Policy may forbid the attribute, and allows this.
    if (name === 'style') old.style.cssText = value;
    else old.setAttribute(name, value);
  }
  for (const name of HANDLERS) Object.assign(old, { [name]: next[name] });
}

/** @param {Node} parent @param {Node} wanted */
function copyChildren(parent, wanted) {
  const [olds, nexts] = [[...parent.childNodes], [...wanted.childNodes]];
  for (const old of olds.slice(nexts.length)) old.remove();
  for (const [i, next] of nexts.entries()) {
    const old = olds[i];
    if (!old) parent.appendChild(next);
    else if (
      old instanceof HTMLElement &&
      next instanceof HTMLElement &&
      old.tagName === next.tagName
    ) {
      copyElement(old, next);
      copyChildren(old, next);
    } else if (!old.isEqualNode(next)) old.replaceWith(next);
  }
}

/** The focus stays on the control that has the old one's place in the order of Tab.
 * @param {HTMLElement} part @param {...(Child | Child[])} children */
export function refill(part, ...children) {
  const controls = () =>
    /** @type {HTMLElement[]} */ ([
      ...part.querySelectorAll('button:not([tabindex]), input, [tabindex="0"]'),
    ]);
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  const place = controls().indexOf(focused);
  copyChildren(part, h('div', {}, ...children));
  if (place < 0 || controls().includes(focused)) return;
  const next = controls()[place] ?? controls().at(-1) ?? part.closest('[role=tabpanel]');
  next?.focus({ preventScroll: true });
}
