// The first script of an --only-game export, whose address names no game.
import { explainFailures, showInPage, whenParsed } from './explain.js';
import { requestCore, requestGame } from './head-start.js';

if (explainFailures(showInPage, (script) => script.hasAttribute('data-app'))) {
  requestCore();
  whenParsed(() => requestGame([document.body.dataset.rom], true));
}
