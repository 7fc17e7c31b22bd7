// A finished link, and the ways to pass it on.
import { addStyles, h } from '../../common/dom.js';
import { hint } from '../ui/fields.js';
import { button, notify } from '../ui/notices.js';
import { QR_CAPACITY, qrCode } from './qr-code.js';
import css from './share.css';

addStyles(css);

/** The shortest limit on a message among the usual chat apps. */
export const CHAT_CAPACITY = 2000;

export const LOCAL_HOST = /^(localhost|.*\.localhost|127\.[\d.]+|\[::1\])$/;

/** @param {HTMLInputElement} field */
async function copy(field) {
  try {
    await navigator.clipboard.writeText(field.value);
  } catch {
    // Over plain HTTP, and in some frames, only the old way works.
    field.select();
    if (!document.execCommand('copy')) {
      throw new Error('This browser did not allow copying. The link is selected: copy it by hand.');
    }
  }
  notify('Link copied.');
}

/** @param {number} length */
function describeLength(length) {
  const count = `${length.toLocaleString('en')} characters`;
  if (length > QR_CAPACITY) return `${count}: too long for a QR code and for most chat apps.`;
  return length > CHAT_CAPACITY ? `${count}: too long for some chat apps.` : `${count}.`;
}

/**
 * @param {string} url
 * @param {string} title
 * @param {string} [label]
 */
export function linkView(url, title, label = 'Link') {
  const field = h('input', {
    className: 'share-link',
    readOnly: true,
    value: url,
    'aria-label': label,
    onfocus: () => field.select(),
  });
  const local = LOCAL_HOST.test(new URL(url).hostname) && ' It works on this computer only.';
  return [
    field,
    h(
      'div',
      { className: 'actions' },
      button('Copy link', () => copy(field), { className: 'primary' }),
      'share' in navigator && button('Send…', () => navigator.share({ title, url })),
    ),
    Object.assign(hint(describeLength(url.length) + (local || '')), { role: 'status' }),
    url.length <= QR_CAPACITY && qrCode(url),
  ];
}
