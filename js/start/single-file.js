// The first script of the single-file page, which has nothing to download.
import { explainFailures, showInPage } from './explain.js';

explainFailures(showInPage, () => false);
