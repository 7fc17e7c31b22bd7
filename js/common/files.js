// Files that leave the page, and their names.
import { h } from './dom.js';

/**
 * Hands the user a file.
 * @param {Blob | Uint8Array} content
 * @param {string} name may hold text from a ROM or a link
 */
export function download(content, name) {
  const blob = content instanceof Blob ? content : new Blob([content.slice()]);
  const href = URL.createObjectURL(blob);
  h('a', { href, download: name.replace(/[\p{C}/\\:*?"<>|]/gu, '_').replace(/^\.+/, '') }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * A page cannot tell whether a download arrived, and a sandboxed frame drops it in silence.
 * @param {string} what
 */
export function downloadNotice(what) {
  const advice = top === self ? '' : ' If no file arrives, this frame does not allow downloads.';
  return `Asked the browser to save the ${what}.${advice}`;
}

/** @param {string} fileName */
export const withoutExtension = (fileName) => fileName.replace(/(.)\.[a-z]\w{0,4}$/i, '$1');
