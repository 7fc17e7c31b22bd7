// Panels: a sheet on a phone, a drawer on a desktop. The game waits while one is open.

import { h } from '../../common/dom.js';
import { player } from '../game/current.js';
import { byId, icon } from './dom.js';
import { button, CLOSE_ICON, placeNotices } from './notices.js';

/** @typedef {import('../../common/dom.js').Child} Child */

let opened = 0;
let resumeOnClose = false;

/** A dialog that has been closed stays in the page until its close event. */
export const anyDialogOpen = () => document.querySelector('dialog[open]') !== null;

/**
 * Opens a modal panel, which removes itself when closed.
 * @param {{ title: string, className?: string }} options the classes are in dialog.css
 * @param {...(Child | Child[])} content
 * @returns {HTMLDialogElement}
 */
export function openDialog({ title, className }, ...content) {
  const id = `dialog-title-${++opened}`;
  const close = button(icon(CLOSE_ICON), () => dialog.close(), {
    className: 'plain',
    'aria-label': 'Close',
  });
  const dialog = h(
    'dialog',
    { className, 'aria-labelledby': id },
    h('div', { className: 'dialog-head' }, h('h2', { id }, title), close),
    h('div', { className: 'dialog-body' }, ...content),
  );
  // A drag that starts inside and ends on the backdrop is no click on the backdrop.
  let pressedBackdrop = false;
  dialog.addEventListener('pointerdown', (event) => {
    pressedBackdrop = event.target === dialog;
  });
  dialog.addEventListener('click', (event) => {
    if (pressedBackdrop && event.target === dialog) dialog.close();
  });
  dialog.addEventListener('close', () => {
    placeNotices();
    dialog.remove();
    if (anyDialogOpen()) return;
    // Not back to the button that opened it, which Enter would press in place of Start.
    if (player.gameBoy) player.focus();
    else if (document.activeElement === document.body) byId('menu').focus();
    if (resumeOnClose) player.play();
    resumeOnClose = false;
  });
  if (player.gameBoy && !player.paused) resumeOnClose = true;
  player.pause();
  byId('page').append(dialog);
  dialog.showModal();
  placeNotices();
  return dialog;
}

export function closeDialogs() {
  for (const dialog of document.querySelectorAll('dialog')) dialog.close();
}

/**
 * Asks a question.
 * @template {string} Answer
 * @param {string} title
 * @param {string} text
 * @param {Answer[]} answers the first is the usual one
 * @returns {Promise<Answer | null>} null if dismissed
 */
export function ask(title, text, answers) {
  return new Promise((resolve) => {
    const choices = answers.map((answer, i) =>
      button(
        answer,
        () => dialog.close(String(i)),
        i ? {} : { className: 'primary', autofocus: true },
      ),
    );
    const dialog = openDialog(
      { title, className: 'prompt' },
      h('p', {}, text),
      h('div', { className: 'choices' }, choices),
    );
    dialog.addEventListener('close', () =>
      resolve(answers[parseInt(dialog.returnValue, 10)] ?? null),
    );
  });
}
