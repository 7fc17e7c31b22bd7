// fixtures/stores-1.json is what Dotclock 1.0 left in a browser, and stores-1-lineage.json has the
// fields that were added since. Both must open for ever.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { beforeEach, test } from 'node:test';
import { listVersions } from '../../../js/storage/battery-save.js';
import { addBootRom, getBootRoms } from '../../../js/storage/boot-roms.js';
import { readCheats, writeCheats } from '../../../js/storage/cheats.js';
import { withDatabase } from '../../../js/storage/indexed-db.js';
import { getRom, listGames, putGame, removeGame } from '../../../js/storage/library.js';
import { ResumePoint } from '../../../js/storage/resume-point.js';
import { readSave } from '../../../js/storage/save-folder.js';
import { readSettings, writeSettings } from '../../../js/storage/settings.js';
import { Slots } from '../../../js/storage/slots.js';
import { get } from '../../../js/storage/store.js';
import { bytes, emptyStores, playing } from './support.js';

const fixture = (name = 'stores-1') =>
  JSON.parse(fs.readFileSync(new URL(`fixtures/${name}.json`, import.meta.url)), (_, value) => {
    if (value?.$date) return new Date(value.$date);
    if (value?.$text) return new TextEncoder().encode(value.$text);
    return value?.$bytes ? bytes(...value.$bytes) : value;
  });

async function install({ databases, local }) {
  for (const [name, value] of Object.entries(local)) localStorage[name] = JSON.stringify(value);
  for (const { name, version, stores } of databases) {
    const create = (db) => {
      for (const [store, { keyPath, index, rows }] of Object.entries(stores)) {
        const created = db.createObjectStore(store, { keyPath });
        if (index) created.createIndex(index, index);
        for (const row of rows) keyPath ? created.put(row) : created.put(row[1], row[0]);
      }
    };
    await withDatabase({ name, version, create }, () => {});
  }
}

beforeEach(emptyStores);

test('the stores of version 1 open', async (t) => {
  await install(fixture());
  const [game] = await listGames({ count: 5 });
  assert.deepEqual([game.name, game.cover, await getRom('aa')], ['Pelican', bytes(2), bytes(1)]);
  assert.deepEqual((await readSave('aa')).bytes, bytes(3));
  assert.deepEqual((await listVersions('aa'))[0].bytes, bytes(4));
  assert.deepEqual((await new Slots('aa').get('1')).bytes, bytes(5));
  assert.deepEqual((await get('gameData', ['aa', 'notes'])).value, { version: 1 });
  assert.deepEqual((await getBootRoms()).get('dmg'), bytes(9));
  assert.deepEqual(readSettings(), { volume: 0.5 });

  await ResumePoint.replayJournal();
  assert.deepEqual((await new Slots('aa').get('resume-dmg')).bytes, bytes(7));
  const { save, store } = await playing(t, 'aa');
  assert.deepEqual(save.bytes, bytes(8), 'the journal is newer');
  assert.equal(await store(10), 'stored');
  assert.deepEqual(Object.keys(localStorage), ['dotclock.settings']);
});

test('labels with a lineage, the history and both journals open', async (t) => {
  await install(fixture('stores-1-lineage'));
  await ResumePoint.replayJournal();
  const states = (await new Slots('aa').list()).map(
    ({ from, slot, bytes }) => `${from ?? slot} ${bytes}`,
  );
  assert.deepEqual(states, ['1 12', '1-undo 11', '1-undo 10', 'resume-dmg 21']);
  const { save } = await playing(t, 'aa');
  assert.deepEqual([save.bytes, await save.flush()], [bytes(3), 'stored']);
  const versions = (await listVersions('aa')).map(({ bytes, pinned }) => [
    bytes[0],
    Boolean(pinned),
  ]);
  assert.deepEqual(versions, [
    [2, false],
    [1, true],
  ]);
});

test('what a newer version stored is not overwritten', async (t) => {
  const stores = fixture();
  stores.databases[1].stores.FILE_DATA.rows[1][1].contents = bytes(...Buffer.from('{"version":2}'));
  stores.local = { 'dotclock.settings': { version: 2 } };
  await install(stores);
  const { save, store } = await playing(t, 'aa');
  assert.equal(await store(1), 'failed');
  assert.equal(save.error.code, 'stored-by-newer-version');
  assert.throws(() => writeSettings({ volume: 1 }), { code: 'stored-by-newer-version' });
});

test('a game leaves the library with or without its saves', async () => {
  await install(fixture());
  await removeGame('aa');
  assert.deepEqual([await listGames({ count: 5 }), await getRom('aa')], [[], undefined]);
  assert.deepEqual((await readSave('aa')).bytes, bytes(3));
  await removeGame('aa', { withSaves: true });
  const left = [await readSave('aa'), await listVersions('aa'), await new Slots('aa').list()];
  assert.deepEqual(left, [null, [], []]);
  assert.deepEqual(
    (await indexedDB.databases()).map(({ name }) => name),
    ['dotclock'],
  );
  assert.deepEqual(Object.keys(localStorage), ['dotclock.settings']);
});

test('undoing a save to a slot twice is a redo', async () => {
  const slots = new Slots('g');
  const held = async () => (await slots.get('1'))?.bytes[0];
  for (const value of [0, 1, 2]) await slots.save({ key: 'g', slot: '1', bytes: bytes(value) });
  await slots.undo('1');
  assert.equal(await held(), 1);
  await slots.undo('1');
  assert.equal(await held(), 2);
  assert.deepEqual((await slots.list()).find(({ from }) => from).bytes, bytes(0));
});

test('a write leaves alone the name, the cheats and the boot ROM that its tab never read', async () => {
  await install(fixture());
  await putGame({ key: 'aa', hash: 'aa', name: 'rom (1)', title: '', playedAt: 1 }, null, {
    playedAt: 9000,
  });
  const [{ name, playedAt }] = await listGames({ count: 1 });
  assert.deepEqual([name, playedAt], ['Pelican', 9000]);

  const [a, b] = ['010100C0', '010200C0'].map((code) => ({ name: code, code, enabled: true }));
  await writeCheats('aa', [], [a]);
  await writeCheats('aa', [], [b]);
  await writeCheats('aa', [b], []);
  assert.deepEqual(await readCheats('aa'), [a]);

  assert.equal(await addBootRom('dmg', bytes(0)), false);
  assert.deepEqual((await getBootRoms()).get('dmg'), bytes(9));
});

test('the library comes in pages, the last played first, and can be searched', async () => {
  for (let i = 0; i < 12; i++) {
    await putGame({ key: `k${i}`, hash: '', name: `Game ${i}`, title: '', playedAt: i }, bytes(i));
  }
  const names = async (page) => (await listGames(page)).map(({ name }) => name);
  assert.deepEqual(await names({ skip: 2, count: 2 }), ['Game 9', 'Game 8']);
  assert.deepEqual(await names({ count: 9, matching: 'ME 1' }), ['Game 11', 'Game 10', 'Game 1']);
});
