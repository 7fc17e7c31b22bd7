// Which control a gamepad is on, and which lies next in each direction.
import { player } from '../game/current.js';

/** @typedef {'up' | 'down' | 'left' | 'right'} Direction */

const CONTROLS = 'button, a[href], input, select, textarea, summary';
/** CSS pixels by which controls may differ and still be in one row. */
const ROW_TOLERANCE = 12;
/** As a part of the panel's height. */
const SCROLL_STEP = 0.5;

export const topDialog = () =>
  /** @type {HTMLDialogElement | undefined} */ (
    [...document.querySelectorAll('dialog[open]')].at(-1)
  );

/** A browser draws no ring for focus that a script has moved. @param {boolean} shown */
export const showFocus = (shown) => document.documentElement.classList.toggle('by-gamepad', shown);

/** Those of the topmost dialog, or else of the page, with the player's Play button first. */
function reachable() {
  const dialog = topDialog();
  const play = dialog ? [] : (player.shadowRoot?.querySelectorAll('.play') ?? []);
  const all = /** @type {HTMLElement[]} */ ([
    ...play,
    ...(dialog ?? document).querySelectorAll(CONTROLS),
  ]);
  return all.filter(
    (control) =>
      control.tabIndex >= 0 &&
      !control.matches(':disabled, [inert] *, details:not([open]) > :not(summary) *') &&
      !control.matches('details:not([open]) > :not(summary)') &&
      control.getClientRects().length > 0 &&
      getComputedStyle(control).visibility === 'visible',
  );
}

export function focusedControl() {
  const active = player.shadowRoot?.activeElement ?? document.activeElement;
  return reachable().find((control) => control === active);
}

/** A control counts as wide as its label. @param {HTMLElement} control */
const outline = (control) => control.closest('label') ?? control;

/** @type {(value: number, low: number, high: number) => number} */
const distanceTo = (value, low, high) => Math.max(low - value, value - high, 0);

/**
 * Of the nearest row above or below, the control most in line with `from`.
 * @param {HTMLElement} from @param {HTMLElement[]} controls @param {boolean} down
 */
function inNextRow(from, controls, down) {
  const start = outline(from).getBoundingClientRect();
  const beyond = controls
    .map((control) => {
      const box = outline(control).getBoundingClientRect();
      const gap = down ? box.top - start.bottom : start.top - box.bottom;
      return { control, gap, aside: distanceTo(start.x + start.width / 2, box.left, box.right) };
    })
    .filter(({ control, gap }) => control !== from && gap > -ROW_TOLERANCE);
  const nearest = Math.min(...beyond.map(({ gap }) => gap));
  const row = beyond.filter(({ gap }) => gap <= nearest + ROW_TOLERANCE);
  return row.sort((a, b) => a.aside - b.aside).at(0)?.control;
}

/**
 * Goes through a panel's body, and scrolls to the end of its text, before it leaves that.
 * @param {HTMLElement} from @param {HTMLElement[]} controls @param {boolean} down
 */
function aboveOrBelow(from, controls, down) {
  const body = topDialog()?.querySelector('.dialog-body');
  if (!body) return inNextRow(from, controls, down);
  const inside = controls.filter((control) => body.contains(control));
  const outside = controls.filter((control) => !body.contains(control));
  if (inside.length && !body.contains(from)) {
    const inHead = from.compareDocumentPosition(body) & Node.DOCUMENT_POSITION_FOLLOWING;
    if (down === Boolean(inHead)) return inside.at(down ? 0 : -1);
    return inNextRow(from, outside, down);
  }
  const next = inNextRow(from, inside, down);
  if (next) return next;
  const { scrollTop } = body;
  body.scrollTop += (down ? 1 : -1) * body.clientHeight * SCROLL_STEP;
  return body.scrollTop === scrollTop ? inNextRow(from, outside, down) : undefined;
}

/**
 * Left and right follow the order of reading, so that every control can be reached.
 * @param {Direction | null} direction null for the control that is most likely wanted
 * @returns {HTMLElement | undefined} where the focus went
 */
export function moveFocus(direction) {
  const controls = reachable();
  const from = focusedControl();
  let to;
  if (!from || !direction) {
    to = controls.find((control) => control.matches('.play, .primary')) ?? controls[0];
  } else if (direction === 'left' || direction === 'right') {
    to = controls.at((controls.indexOf(from) + (direction === 'left' ? -1 : 1)) % controls.length);
  } else {
    to = aboveOrBelow(from, controls, direction === 'down');
  }
  to?.focus({ preventScroll: true });
  if (to) outline(to).scrollIntoView({ block: 'nearest' });
  return to;
}
