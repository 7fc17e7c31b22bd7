// The first script of the site's page, and of an exported folder.
import { explainFailures, showInPage, whenParsed } from './explain.js';
import { requestCore, requestGame } from './head-start.js';

if (explainFailures(showInPage, (script) => script.hasAttribute('data-app'))) {
  requestCore();
  const query = new URLSearchParams(location.search);
  const linked = query.get('rom');
  // A game in the fragment wins over the query, and that over an export's own.
  if (!location.hash.startsWith('#p')) {
    if (linked) requestGame([linked, query.get('patch')], false);
    else whenParsed(() => requestGame([document.body.dataset.rom], true));
  }
}
