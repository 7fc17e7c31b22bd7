import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import { listVersions, saveLocation } from '../../../js/storage/battery-save.js';
import { peek } from '../../../js/storage/conflicts.js';
import { saveKey } from '../../../js/storage/index.js';
import { readSave } from '../../../js/storage/save-folder.js';
import { keep } from '../../../js/storage/store.js';
import { bytes, emptyStores, playing, putSave, statusBecomes } from './support.js';

const stored = async (key) => [...((await readSave(key))?.bytes ?? [])];
const versions = async (key) =>
  (await listVersions(key)).map((v) => `${v.reason} ${v.bytes}`).sort();

/** Calls `fault` in place of each put of a battery.sav, until the returned function is called. */
function breakPuts(t, fault) {
  const { put } = IDBObjectStore.prototype;
  const { mock } = t.mock.method(IDBObjectStore.prototype, 'put', function (value, key) {
    const really = (other = value) => put.call(this, other, key);
    return String(key).endsWith('battery.sav') ? fault(this, really, value) : really();
  });
  return () => mock.restore();
}

const full = () => {
  throw new DOMException('', 'QuotaExceededError');
};

beforeEach(emptyStores);

test('a save id cannot name a game that is keyed by its hash', () => {
  assert.equal(saveKey({ hash: 'abc' }), 'abc');
  assert.equal(saveKey({ hash: 'abc', saveId: 'abc' }), 'id:abc');
});

test('a change is stored by itself, and is there on the next opening', async (t) => {
  const { save, write } = await playing(t, 'id:a/../b c');
  assert.equal(save.status, 'empty');
  write(1, 2);
  assert.equal(save.status, 'pending');
  await statusBecomes(save, 'stored');
  assert.deepEqual((await playing(t, 'id:a/../b c')).save.bytes, bytes(1, 2));
});

test('a game that never stops writing is stored again and again, each time within a second', async (t) => {
  const { save, write } = await playing(t, 'game');
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const flush = t.mock.method(save, 'flush');
  for (let second = 0; second < 5; second++) {
    flush.mock.resetCalls();
    for (let frame = 0; frame < 60; frame++) {
      write(second, frame);
      t.mock.timers.tick(16);
    }
    assert(flush.mock.callCount() >= 1 && flush.mock.callCount() <= 10);
  }
  t.mock.timers.reset();
});

test('saves within one millisecond are all stored', async (t) => {
  t.mock.method(Date, 'now', () => 1e12);
  const { store } = await playing(t, 'game');
  for (const value of [1, 2, 3]) {
    assert.equal(await store(value), 'stored');
    assert.deepEqual(await stored('game'), [value]);
  }
});

test('games that store at the same moment leave each other alone', async (t) => {
  const games = await Promise.all(['a', '.', '..'].map((key) => playing(t, key)));
  await Promise.all(games.map((game, i) => game.store(i)));
  assert.deepEqual(await Promise.all(['a', '.', '..'].map(stored)), [[0], [1], [2]]);
});

const FAULTS = {
  'a put that throws': ['store-full', full],
  'an abort without an error event': [
    'store-refused',
    (store, really) => {
      const request = really();
      request.addEventListener('success', () => store.transaction.abort());
      return request;
    },
  ],
  'a put that fails later': [
    'store-refused',
    (store, _, value) => store.add(value, '/dotclock/saves/game/battery.sav'),
  ],
  'a store that keeps something else': [
    'store-lost-write',
    (_, really, value) => really({ ...value, contents: bytes(1) }),
  ],
};

for (const [name, [code, fault]] of Object.entries(FAULTS)) {
  test(`${name} is reported, spares the old save, and is made good later`, async (t) => {
    const { save, store } = await playing(t, 'game');
    await store(1);
    const mend = breakPuts(t, fault);
    assert.equal(await store(2), 'failed');
    assert.equal(save.error.code, code);
    assert.deepEqual(await stored('game'), [1]);
    mend();
    assert.equal(await save.flush(), 'stored');
    assert.deepEqual(await stored('game'), [2]);
    assert.deepEqual({ ...localStorage }, {});
  });
}

test('a save that never reached IndexedDB is recovered from the journal', async (t) => {
  const first = await playing(t, 'game');
  await first.store(1);
  const mend = breakPuts(t, full);
  first.write(2);
  await first.save.close();
  mend();
  assert.deepEqual((await peek(saveLocation('game'))).bytes, bytes(2));
  const { save } = await playing(t, 'game');
  assert.deepEqual(save.bytes, bytes(2));
  await statusBecomes(save, 'stored');
  assert.deepEqual(await stored('game'), [2]);
});

test('a stale journal becomes a version, and not the save', async (t) => {
  const [first, second] = [await playing(t, 'game'), await playing(t, 'game')];
  const mend = breakPuts(t, full);
  first.write(1);
  await first.save.close();
  mend();
  await second.store(2);
  assert.deepEqual((await playing(t, 'game')).save.bytes, bytes(2));
  assert.deepEqual(await versions('game'), ['conflict 1']);
});

test('a save that could not be read is not overwritten by a fresh start', async (t) => {
  await (await playing(t, 'game')).store(7);
  const { mock } = t.mock.method(indexedDB, 'open', () => {
    throw new DOMException('', 'UnknownError');
  });
  const { save, store } = await playing(t, 'game');
  assert.equal(save.status, 'failed');
  mock.restore();
  assert.equal(await store(0), 'superseded');
  assert.deepEqual(await stored('game'), [7]);
});

test('the second writer hears of the first, and may take over', async (t) => {
  const [first, second] = [await playing(t, 'game'), await playing(t, 'game')];
  await first.store(1);
  await statusBecomes(second.save, 'superseded');
  await second.store(2);
  assert.deepEqual(await stored('game'), [1]);
  assert.equal(await second.save.keep(), 'stored');
  await statusBecomes(first.save, 'superseded');
  assert.deepEqual(await stored('game'), [2]);
  assert.deepEqual(await versions('game'), ['conflict 2', 'replaced 1']);
});

test('a clock that ran on in another tab is no conflict', async (t) => {
  await (await playing(t, 'game')).store(5, 0);
  const [first, second] = [await playing(t, 'game', {}, 1), await playing(t, 'game', {}, 1)];
  await first.store(5, 1);
  assert.equal(await second.store(6, 2), 'stored');
  assert.deepEqual(await stored('game'), [6, 2]);
});

test('a scratch save touches nothing until it is kept', async (t) => {
  await (await playing(t, 'game')).store(1);
  const { save, store } = await playing(t, 'game', { scratch: true });
  assert.equal(save.bytes, null);
  assert.equal(await store(2), 'scratch');
  assert.deepEqual(await stored('game'), [1]);
  await save.keep();
  assert.deepEqual(await stored('game'), [2]);
  assert.deepEqual(await versions('game'), ['replaced 1']);
});

test('the save of the last sitting and a checkpoint become versions', async (t) => {
  await putSave('game', bytes(1), 1000);
  const { save, write, store } = await playing(t, 'game');
  await store(2);
  write(3);
  save.checkpoint();
  await store(4);
  assert.deepEqual(await versions('game'), ['played 1', 'replaced 3']);
});

test('a long evening does not push out the saves of earlier days', async (t) => {
  const [day, minute] = [86_400_000, 60_000];
  const times = [day, 2 * day, ...Array.from({ length: 40 }, (_, i) => 9 * day + i * minute)];
  t.mock.timers.enable({ apis: ['Date'] });
  for (const [i, time] of times.entries()) {
    t.mock.timers.setTime(time);
    await keep('versions', { key: 'g', bytes: bytes(i), time }, { reason: 'played' });
  }
  const kept = (await listVersions('g')).map((version) => version.bytes[0]);
  assert.deepEqual(kept, [41, 40, 39, 38, 37, 36, 35, 2, 1, 0]);
});

test('a tab that only ran by itself does not take the save from one that is played in', async (t) => {
  const played = await playing(t, 'game');
  await played.store(1);
  const idle = await playing(t, 'game');
  idle.write(2);
  idle.save.playedAt = 0;
  await idle.save.flush();
  assert.equal(await played.store(3), 'stored');
  assert.equal(await idle.save.refresh(), 'superseded');
  assert.deepEqual(
    [await stored('game'), await versions('game')],
    [[3], ['conflict 2', 'played 1']],
  );
});

test('a store that never answers is named within five seconds, and used again when it does', async (t) => {
  await putSave('game', bytes(7), 1000);
  t.mock.timers.enable({ apis: ['setTimeout', 'setInterval'] });
  const now = t.mock.method(performance, 'now', () => -5000);
  const { mock } = t.mock.method(indexedDB, 'open', () => new EventTarget());
  const opening = playing(t, 'game');
  t.mock.timers.tick(4000);
  const { save } = await opening;
  assert.deepEqual([save.status, save.error.code, save.unread], ['failed', 'store-timeout', true]);
  mock.restore();
  now.mock.restore();
  t.mock.timers.reset();
  assert.equal(await save.refresh(), 'superseded');
});

test('where only localStorage works, a save lasts from visit to visit in one entry', async (t) => {
  globalThis.indexedDB = undefined;
  for (let visit = 1; visit <= 3; visit++) {
    const { save, write } = await playing(t, 'game');
    write((save.bytes?.[0] ?? 0) + 1);
    await save.close();
    assert.deepEqual([save.bytes, save.atRisk], [bytes(visit), false]);
    assert.equal(Object.keys(localStorage).length, 1);
  }
});

test('a game that saves nothing leaves no database', async (t) => {
  await (await playing(t, 'game')).save.close();
  assert.deepEqual(await indexedDB.databases(), []);
});
