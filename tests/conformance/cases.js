// The table of cases, and the list of those known to fail. docs/contributing.md explains both.
import fs from 'node:fs';
import path from 'node:path';

const CASES = path.join(import.meta.dirname, 'cases.tsv');
const KNOWN_FAILURES = path.join(import.meta.dirname, 'known-failures.txt');

const linesOf = (file) => fs.readFileSync(file, 'utf8').split('\n').filter(Boolean);

function romsBelow(romFolder, folder) {
  if (!fs.existsSync(path.join(romFolder, folder))) return [];
  const names = fs.readdirSync(path.join(romFolder, folder), { recursive: true });
  return names.filter((name) => /\.gbc?$/.test(name)).map((name) => folder + name);
}

function readRows(table) {
  return linesOf(table)
    .slice(1)
    .map((line) => {
      const [suite, rom, model, frames, rule, expect = ''] = line.split('\t');
      return { suite, rom, model, frames: Number(frames), rule, expect };
    });
}

const filesOf = ({ rom, expect }) => [rom, ...(expect.endsWith('.png') ? expect.split('|') : [])];

// Gambatte's tests carry their results in their names: x_dmg08_out2_cgb04c_out0, or ..._outaudio1.
const RESULT_IN_NAME = {
  dmg: /dmg08(?:_cgb04c)?_out(audio)?([0-9A-F]+)/,
  'cgb-c': /cgb04c_out(audio)?([0-9A-F]+)/,
};

/** What a row that names a folder expects of `rom`, or undefined if it is not one of its cases. */
function expectationFor({ rule, model, expect }, rom) {
  if (rule !== 'corner' && rule !== 'audible') return expect;
  const [, audio, result] = RESULT_IN_NAME[model].exec(rom) ?? [];
  if (!result || Boolean(audio) !== (rule === 'audible')) return undefined;
  return audio ? result : `${expect}${result}.png`;
}

// docboy's console is a CPU CGB D. Its cases also run on CPU CGB E, the default model, where the
// known failures are the differences between the two. They take the same paths through the core, so
// they are not compared with the reference mode again.
const ON_CGB_E = 'docboy-on-cgb-e';
const onCgbE = (cases) =>
  cases
    .filter(({ suite, model }) => suite.startsWith('docboy') && model === 'cgb-d')
    .map((row) => ({
      ...row,
      suite: ON_CGB_E,
      model: 'cgb-e',
      name: `${row.rom} cgb-e`,
      fastOnly: true,
    }));

export const suiteNames = () => [...new Set(readRows(CASES).map(({ suite }) => suite)), ON_CGB_E];

/**
 * The cases whose files are in `romFolder`, and the rows whose files are not. A row that names a folder
 * stands for every ROM below it that no earlier row took for the same model.
 */
export function readCases(romFolder, table = CASES) {
  const taken = new Set();
  const cases = [];
  const missing = [];
  const exists = (name) => fs.existsSync(path.join(romFolder, name));
  const named = (row) => ({ ...row, name: `${row.rom} ${row.model}` });
  for (const row of readRows(table)) {
    const candidates = row.rom.endsWith('/')
      ? romsBelow(romFolder, row.rom)
          .sort()
          .map((rom) => named({ ...row, rom, expect: expectationFor(row, rom) }))
          .filter(({ name, expect }) => expect !== undefined && !taken.has(name))
      : [named(row)];
    const found = candidates.filter((candidate) => filesOf(candidate).every(exists));
    if (!found.length) missing.push(row);
    for (const { name } of candidates) taken.add(name);
    cases.push(...found);
  }
  return { cases: [...cases, ...onCgbE(cases)], missing };
}

export const readKnownFailures = () => new Set(linesOf(KNOWN_FAILURES));

/** Records `results`, and keeps what the list says about cases that were not run. */
export function updateKnownFailures(results) {
  const known = readKnownFailures();
  for (const { name, failure } of results) known[failure ? 'add' : 'delete'](name);
  fs.writeFileSync(
    KNOWN_FAILURES,
    [...known]
      .sort()
      .map((name) => `${name}\n`)
      .join(''),
  );
}

/** Each way in which `results` are not as they should be, as a line of text. */
export function surprises(results, known = readKnownFailures()) {
  return results.flatMap(({ name, failure, divergence }) =>
    [
      failure && !known.has(name) && `regression: ${name}: ${failure}`,
      !failure && known.has(name) && `passes, but is listed as failing: ${name}`,
      divergence && `differs from the reference mode: ${name}: ${divergence}`,
    ].filter(Boolean),
  );
}
