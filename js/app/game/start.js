import { missingSupport } from '../../common/browser-support.js';
import { attempt } from '../ui/notices.js';
import { announce, installFeatures, offer } from './features.js';

/** Starts a page with these features. @param {import('./features.js').Feature[]} features */
export async function startPage(features) {
  // js/start/ has put the reason in the page's place.
  if (missingSupport()) return;
  installFeatures(features);
  await announce('start');
  await attempt(() => offer('openFirstGame'));
  announce('ready');
}
