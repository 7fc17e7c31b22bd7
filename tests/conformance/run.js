// npm run conformance [-- OPTIONS]: see docs/contributing.md.
import { parseArgs } from 'node:util';
import { romFolder } from '../js/support/test-roms.js';
import { readCases, surprises, updateKnownFailures } from './cases.js';
import { judgeAll } from './workers.js';

const { values: args } = parseArgs({
  options: {
    only: { type: 'string', default: '' },
    jobs: { type: 'string' },
    failures: { type: 'boolean' },
    reference: { type: 'boolean' },
    update: { type: 'boolean' },
  },
});

function printScores(results) {
  const print = (name, rows) =>
    console.log(`${name.padEnd(16)}${rows.filter((row) => !row.failure).length}/${rows.length}`);
  for (const suite of new Set(results.map((row) => row.suite))) {
    print(
      suite,
      results.filter((row) => row.suite === suite),
    );
  }
  print('total', results);
}

async function main() {
  if (!romFolder) return console.log('Skipped: no test ROMs. See docs/contributing.md.');
  const only = new RegExp(args.only);
  const { cases, missing } = readCases(romFolder);
  const chosen = cases.filter(({ suite, name }) => only.test(`${suite} ${name}`));
  if (missing.length) console.log(`Skipped ${missing.length} rows whose ROMs are missing.`);
  if (!chosen.length) {
    process.exitCode = 1;
    return console.error('No case matches.');
  }
  const jobs = Number(args.jobs) || undefined;
  const results = await judgeAll(chosen, { romFolder, jobs, reference: args.reference });
  if (args.update) updateKnownFailures(results);
  if (args.failures) {
    for (const { name, failure } of results) if (failure) console.log(`${name}: ${failure}`);
  }
  const lines = surprises(results);
  for (const line of lines) console.log(line);
  printScores(results);
  process.exitCode = lines.length ? 1 : 0;
}

await main();
