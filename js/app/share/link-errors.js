// Why a link cannot be opened.
import { refusal } from '../../common/refusal.js';

export const cutOff = (detail = '') =>
  refusal(
    'link-cut-off',
    `This link was cut off${detail}. Chat apps shorten long links: ask for it again, or for the game as a file.`,
  );

export const damaged = () =>
  refusal('link-damaged', 'This link is damaged: it was changed on its way. Ask for it again.');

/** @param {string} what */
export const tooLarge = (what) => refusal('link-too-large', `${what} is too large for a link.`);
