// Says why the player cannot start, where its own scripts cannot. Like all of js/start/ this runs as
// a small classic script: old browsers parse it, and it loads from file:// and in a sandbox.
import { missingSupport } from '../common/browser-support.js';

function whyScriptsFailed() {
  if (location.protocol === 'file:') {
    return 'This page cannot start from a folder on the disk. Put the folder on a web server, or export the game as one HTML file.';
  }
  if (self.origin === 'null') {
    return 'This frame is not allowed to load the player. Add allow-same-origin to its sandbox attribute, or open it in a tab of its own.';
  }
  return 'The player could not be downloaded. Check the connection, then reload the page.';
}

/**
 * @param {(sentence: string) => void} show
 * @param {(script: HTMLScriptElement) => boolean} isOurs
 * @returns {boolean} whether the browser can run the player
 */
export function explainFailures(show, isOurs) {
  const missing = missingSupport();
  if (missing) {
    show(missing);
    return false;
  }
  // An element's error does not bubble, but it can be captured.
  addEventListener(
    'error',
    ({ target }) =>
      target instanceof HTMLScriptElement && isOurs(target) && show(whyScriptsFailed()),
    true,
  );
  return true;
}

/** Runs `action` once the document is parsed, which is before any module runs. @param {() => void} action */
export function whenParsed(action) {
  if (document.readyState !== 'loading') action();
  else document.addEventListener('readystatechange', action, { once: true });
}

/** Puts the sentence in the page's place. @param {string} sentence */
export function showInPage(sentence) {
  whenParsed(() => {
    const paragraph = /** @type {HTMLElement} */ (document.getElementById('cannot-start'));
    paragraph.textContent = sentence;
    paragraph.hidden = false;
    /** @type {HTMLElement} */ (document.getElementById('page')).hidden = true;
  });
}
