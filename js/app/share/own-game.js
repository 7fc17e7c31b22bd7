import { exported } from '../game/current.js';

/**
 * Whether a link names, unchanged, the game that this page was exported with.
 * @param {import('./read-link.js').Link} link
 */
export function isOwnGame({ url, patch, rom }) {
  const own = exported.rom;
  return Boolean(own && !patch && !rom && url === new URL(own, document.baseURI).href);
}
