import { missingSupport } from '../../common/browser-support.js';
import { attempt } from '../ui/notices.js';
import { announce, installFeatures, offer } from './features.js';

/** Starts a page with these features. @param {import('./features.js').Feature[]} features */
export async function startPage(features) {
  // js/start/ has put the reason in the page's place.
  if (missingSupport()) return;
  installFeatures(features);
  // The site's import() is defined at the end of its bundle, and a feature may need it at once.
  await undefined;
  await announce('start');
  await attempt(() => offer('openFirstGame'));
  announce('ready');
}
