// The markup of the optional on-screen buttons.
import { h } from '../../common/dom.js';

/** By side. Saving and loading are apart, and away from the thumb that hammers A and B. */
const ROWS = {
  left: ['save-state', 'a+b+start+select', 'load-state'],
  right: ['turbo-b', 'turbo-a'],
};

/**
 * A row of buttons for above the pad, or above A and B.
 * @param {'left' | 'right'} side @param {string[]} wanted
 * @param {(element: HTMLElement) => void} write Gives a button its words.
 */
export function extrasRow(side, wanted, write) {
  const buttons = ROWS[side]
    .filter((name) => wanted.includes(name))
    .map((name) => {
      const entry = name.includes('+') ? 'all-four' : name;
      const button = h('button', {
        class: 'extra',
        tabindex: '-1',
        'data-button': name,
        'data-label': entry,
        'data-text': `${entry}-face`,
      });
      write(button);
      return button;
    });
  return h('div', { class: `extras extras-${side}` }, buttons);
}
