// Every public suite, on the WebAssembly that ships, against the list of known failures and against
// the reference mode.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { needsRoms, romFolder } from '../js/support/test-roms.js';
import { readCases, suiteNames, surprises } from './cases.js';
import { judgeAll } from './workers.js';

const { cases, missing } = romFolder ? readCases(romFolder) : {};

// Passes that a whole suite must keep, whatever is added to the list of known failures.
const FLOORS = {
  'gambatte-dmg': [1272, 1280],
  'gambatte-cgb': [2335, 2355],
  'gambatte-audio': [136, 140],
  age: [68, 70],
  wilbertpol: [88, 90],
};

for (const suite of suiteNames()) {
  test(`${suite} has no regression, and equals the reference mode`, needsRoms(), async (t) => {
    const ofSuite = (row) => row.suite === suite;
    if (!cases.some(ofSuite)) return t.skip(`the ROMs of ${suite} are missing`);
    const results = await judgeAll(cases.filter(ofSuite), { romFolder, reference: true });
    const absent = missing.filter(ofSuite).length;
    const passed = results.filter((row) => !row.failure).length;
    t.diagnostic(`${passed}/${results.length}${absent ? `; skipped ${absent} missing ROMs` : ''}`);
    assert.deepEqual(surprises(results), []);
    const [floor, of] = FLOORS[suite] ?? [];
    if (results.length === of) assert(passed >= floor, `${passed} is under the floor of ${floor}`);
  });
}
