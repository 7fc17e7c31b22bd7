// The first script of the site's page, and of an exported folder.
import { explainFailures, showInPage } from './explain.js';
import { headStart } from './head-start.js';

if (explainFailures(showInPage, (script) => script.hasAttribute('data-app'))) {
  const query = new URLSearchParams(location.search);
  const linked = query.get('rom');
  // A game in the fragment wins over the query, and that over an export's own.
  if (location.hash.startsWith('#p')) headStart([], false);
  else if (linked) headStart([linked, query.get('patch')], false);
  else headStart([document.body.dataset.rom], true);
}
