import assert from 'node:assert/strict';
import fs from 'node:fs';
import { beforeEach, test } from 'node:test';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { createBackup } from '../../../js/storage/backup/create.js';
import { MANIFEST_NAME } from '../../../js/storage/backup/manifest.js';
import { openBackup, restoreBackup } from '../../../js/storage/backup/restore.js';
import { listVersions } from '../../../js/storage/battery-save.js';
import { getBootRoms } from '../../../js/storage/boot-roms.js';
import { getGame, getRom, removeGame } from '../../../js/storage/library.js';
import { differingSaves } from '../../../js/storage/merge.js';
import { readSave } from '../../../js/storage/save-folder.js';
import { readSettings } from '../../../js/storage/settings.js';
import { Slots } from '../../../js/storage/slots.js';
import { get, keep } from '../../../js/storage/store.js';
import { listZip } from '../../../js/storage/zip.js';
import { bytes, emptyStores, everythingStored, putSave } from './support.js';

const FIXTURE = fs.readFileSync(new URL('fixtures/backup-1.zip', import.meta.url));

/** FUZZ_SECONDS=600 turns the short seeded pass into a long run, half for each property. */
const FUZZ_MS = Number(process.env.FUZZ_SECONDS ?? 0) * 1000;
const RUNS_PER_SEED = 150;

const open = async (zip) => openBackup(await listZip(new Blob([zip])));
const restore = async (zip, options) => restoreBackup(await open(zip), options);
const backUp = async (options) => new Uint8Array(await (await createBackup(options)).arrayBuffer());

function withManifest(change) {
  const files = unzipSync(FIXTURE);
  const manifest = JSON.parse(strFromU8(files[MANIFEST_NAME]));
  change(manifest, files);
  return zipSync({ ...files, [MANIFEST_NAME]: strToU8(JSON.stringify(manifest)) });
}

async function assertHoldsFixture() {
  const entry = { hash: 'aa', name: 'Pélican / 2', title: 'PELICAN', playedAt: 5000, model: 'mgb' };
  assert.deepEqual(await getGame('aa'), { key: 'aa', ...entry });
  assert.deepEqual([await getRom('aa'), await get('covers', 'aa')], [bytes(1, 1), bytes(2, 2)]);
  const save = await readSave('aa');
  assert.deepEqual([save.bytes, save.time], [bytes(3, 3), 4000]);
  assert.deepEqual((await listVersions('aa'))[0].bytes, bytes(4, 4));
  const state = await new Slots('aa').get('1');
  assert.deepEqual([state.bytes, state.thumbnail], [bytes(5, 5), bytes(6, 6)]);
  assert.equal((await new Slots('aa').get('resume-mgb')).ramCrc, 77);
  assert.deepEqual((await get('gameData', ['aa', 'notes'])).value, { version: 1, text: 'hello' });
  assert.deepEqual((await readSave('id:embed')).bytes, bytes(8, 8));
  assert.deepEqual(await getBootRoms(), new Map([['dmg', bytes(9, 9)]]));
  assert.deepEqual(readSettings(), { volume: 0.5 });
}

beforeEach(emptyStores);

test('a version 1 backup restores, and a backup of that restores to the same', async () => {
  await restore(FIXTURE);
  await assertHoldsFixture();
  const again = await backUp();
  emptyStores();
  await restore(again);
  await assertHoldsFixture();
});

test('restoring twice changes nothing more', async () => {
  await restore(FIXTURE);
  const before = await everythingStored();
  await restore(FIXTURE);
  assert.deepEqual(await everythingStored(), before);
});

test('a backup that was unpacked and zipped again as a folder restores', async () => {
  await restore(zipSync({ 'my backup': unzipSync(FIXTURE) }));
  await assertHoldsFixture();
});

test('a backup without games holds the saves, also of a game that left the library', async () => {
  await restore(FIXTURE);
  assert(!Object.keys(unzipSync(await backUp({ withRoms: false }))).some((n) => n.endsWith('.gb')));
  await removeGame('aa');
  const zip = await backUp();
  emptyStores();
  await restore(zip);
  assert.deepEqual((await readSave('aa')).bytes, bytes(3, 3));
});

for (const [prefer, time, current, other] of [
  ['newer', 9000, 0, 3],
  ['newer', 1000, 3, 0],
  ['incoming', 9000, 3, 0],
  ['stored', 1000, 0, 3],
]) {
  test(`preferring the ${prefer} with a save of ${time} here, what loses outlives thinning`, async (t) => {
    const slots = new Slots('aa');
    await putSave('aa', bytes(0), time);
    await slots.save({ key: 'aa', slot: '1', hash: 'aa', model: 'dmg', time, bytes: bytes(0) });
    const [{ newerHere }] = await differingSaves(await open(FIXTURE));
    assert.equal(newerHere, time === 9000);
    await restore(FIXTURE, { prefer });

    t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
    for (let day = 10; day < 40; day++) {
      t.mock.timers.tick(86_400_000);
      await keep(
        'versions',
        { key: 'aa', bytes: bytes(day), time: Date.now() },
        { reason: 'replaced' },
      );
    }
    assert.equal((await readSave('aa')).bytes[0], current);
    assert((await listVersions('aa')).some((version) => version.bytes[0] === other));
    const states = [await slots.get('1'), (await slots.list()).find(({ pinned }) => pinned)];
    assert.deepEqual(
      states.map((state) => state.bytes[0]),
      current ? [5, 0] : [0, 5],
    );
  });
}

function declaring(size, zip) {
  const copy = Buffer.from(zip);
  copy.writeUInt32LE(size, copy.indexOf('PK\x01\x02') + 24);
  return copy;
}

const bomb = withManifest((manifest, files) => {
  files[manifest.games[0].rom] = new Uint8Array(500_000);
});

const REFUSED = {
  'cut short': ['archive-damaged', FIXTURE.subarray(0, -30)],
  'of something else': ['not-a-backup', zipSync({ 'readme.txt': bytes(1) })],
  'from a newer version': ['stored-by-newer-version', withManifest((m) => m.version++)],
  'whose version cannot be compared': [
    'backup-damaged',
    withManifest((m) => Object.assign(m, { version: { toString: false } })),
  ],
  'that lacks a file': ['backup-damaged', withManifest((m, files) => delete files[m.games[0].rom])],
  'that names a file twice': ['backup-damaged', withManifest((m) => m.games.push(m.games[0]))],
  'past the limit': ['backup-too-large', declaring(2 ** 30 + 1, FIXTURE)],
  'whose file outgrows its declared size': ['archive-damaged', declaring(1000, bomb)],
};

for (const [name, [code, zip]] of Object.entries(REFUSED)) {
  test(`a backup ${name} is refused`, () => assert.rejects(open(zip), { code }));
}

/** Either it is refused by name with nothing changed, or it restores and loses no save. */
async function refusedOrRestored(zip) {
  emptyStores();
  await putSave('aa', bytes(42), 4500);
  const before = await everythingStored();
  let backup;
  try {
    backup = await open(zip);
  } catch (error) {
    assert.equal(typeof error.code, 'string', error.stack);
    return assert.deepEqual(await everythingStored(), before);
  }
  await restoreBackup(backup, { prefer: 'incoming' });
  const saves = [await readSave('aa'), ...(await listVersions('aa'))];
  assert(saves.some((save) => save.bytes[0] === 42));
  await open(await backUp());
}

async function fuzz(t, arbitrary) {
  const property = fc.asyncProperty(arbitrary, refusedOrRestored);
  const end = performance.now() + FUZZ_MS / 2;
  let seeds = 0;
  do {
    await fc.assert(property, { seed: ++seeds, numRuns: RUNS_PER_SEED });
  } while (performance.now() < end);
  t.diagnostic(`${seeds * RUNS_PER_SEED} backups`);
}

test('damaged bytes in a backup lose nothing', (t) => {
  const edit = fc.tuple(fc.nat(FIXTURE.length - 1), fc.uint8Array({ minLength: 1, maxLength: 4 }));
  const end = fc.nat(FIXTURE.length);
  const damaged = fc.tuple(fc.array(edit, { maxLength: 4 }), fc.boolean(), end);
  return fuzz(
    t,
    damaged.map(([edits, whole, length]) => {
      const zip = Buffer.from(FIXTURE);
      for (const [at, values] of edits) Buffer.from(values).copy(zip, at);
      return zip.subarray(0, whole ? undefined : length);
    }),
  );
});

test('any value anywhere in the manifest loses nothing', (t) => {
  const places = (node) =>
    node && typeof node === 'object'
      ? Object.keys(node).flatMap((name) => [[node, name], ...places(node[name])])
      : [];
  const awkward = fc.constantFrom(
    'aa',
    '__proto__',
    '..',
    '\ud800',
    '',
    '1',
    'resume-mgb',
    -1,
    1e300,
    { toString: false },
  );
  const edit = fc.tuple(fc.nat(), fc.oneof(fc.jsonValue({ maxDepth: 2 }), awkward));
  const edited = (edits) =>
    withManifest((manifest) => {
      for (const [index, value] of edits) {
        const all = places(manifest);
        const [node, name] = all[index % all.length];
        node[name] = structuredClone(value);
      }
    });
  return fuzz(t, fc.array(edit, { minLength: 1, maxLength: 3 }).map(edited));
});
