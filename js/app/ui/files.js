// The file picker of a panel.
import { h } from '../../common/dom.js';
import { byId } from './dom.js';

/**
 * Lets the player choose files for a panel. As in shell.html, there is no `accept` filter.
 * @param {{ multiple?: boolean }} [options]
 * @returns {Promise<File[]>} empty if cancelled
 */
export function pickFiles({ multiple = false } = {}) {
  return new Promise((resolve) => {
    const input = h('input', { type: 'file', multiple, hidden: true });
    input.onchange = input.oncancel = () => {
      resolve([...(input.files ?? [])]);
      input.remove();
    };
    // Safari forgets an input that is not in the document.
    byId('page').append(input);
    input.click();
  });
}
