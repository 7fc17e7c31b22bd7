// Work on an archive grows with its size. The tests count work, since time depends on the machine.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { Gunzip, zipSync } from 'fflate';
import { unpack } from '../../../js/player/rom/unpack.js';
import { rzip } from '../support/archives.js';

const DATA = Buffer.alloc(300_000, 'battery');
const only = async (archive) => Buffer.from((await unpack(archive))[0].bytes);

test('a zip of many small files takes no more reads than a zip of one', async (t) => {
  const reads = t.mock.method(Blob.prototype, 'arrayBuffer');
  const counts = [];
  for (const length of [1, 500]) {
    const files = Array.from({ length }, (_, i) => [`${i}.txt`, DATA.subarray(i, i + 9)]);
    reads.mock.resetCalls();
    const unpacked = await unpack(zipSync(Object.fromEntries(files)));
    assert.deepEqual(
      unpacked.map(({ name, bytes }) => [name, Buffer.from(bytes)]),
      files,
    );
    counts.push(reads.mock.callCount());
  }
  assert.equal(counts[1], counts[0]);
});

test('a gzip whose name never ends is given up early, as damaged', async (t) => {
  const pushes = t.mock.method(Gunzip.prototype, 'push');
  for (const size of [40, 1 << 20]) {
    const file = Buffer.alloc(size, 'n');
    file.set([0x1f, 0x8b, 8, 8, 0, 0, 0, 0, 0, 3]);
    await assert.rejects(unpack(file), { code: 'archive-damaged' });
  }
  assert.ok(pushes.mock.callCount() < 32);
});

test('a gzip may have several members or no compression, but must match its CRC', async () => {
  const halves = [DATA.subarray(0, 999), DATA.subarray(999)].map((half) => gzipSync(half));
  assert.deepEqual(await only(Buffer.concat(halves)), DATA);
  const stored = gzipSync(DATA, { level: 0 });
  assert.deepEqual(await only(stored), DATA);
  await assert.rejects(unpack(stored.fill(0, 99, 100)), { code: 'archive-damaged' });
});

test('an RZIP file is unpacked, also inside a zip, within the limits', async () => {
  const file = rzip(DATA);
  assert.deepEqual(await only(file), DATA);
  assert.deepEqual(await only(zipSync({ 'game.srm': file })), DATA);
  const changed = (at, byte) => Buffer.from(file).fill(byte, at, at + 1);
  await assert.rejects(unpack(changed(16, 1)), { code: 'archive-too-large' });
  for (const bad of [
    file.subarray(0, 12),
    file.subarray(0, -1),
    changed(10, 0),
    changed(12, 0),
    changed(file.length - 1, ~file.at(-1)),
  ]) {
    await assert.rejects(unpack(bad), { code: 'archive-damaged' });
  }
});
