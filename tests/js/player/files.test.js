import assert from 'node:assert/strict';
import { once } from 'node:events';
import http from 'node:http';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { resolveAddress } from '../../../js/player/rom/address.js';
import { downloadFile } from '../../../js/player/rom/download.js';
import { unpack } from '../../../js/player/rom/unpack.js';

const MIB = 1 << 20;

async function serveOnce(t, handler) {
  const server = http.createServer(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/my%20game.gb`;
}

test('addresses are http or https, raw, and without credentials', () => {
  const resolved = (address) => resolveAddress(address, 'https://example.org/play/').href;
  assert.equal(resolved('a.gb'), 'https://example.org/play/a.gb');
  assert.equal(resolved('https://me:secret@example.org/a.gb'), 'https://example.org/a.gb');
  assert.equal(
    resolved('https://github.com/me/game/blob/main/out/a.gb?raw=true'),
    'https://raw.githubusercontent.com/me/game/main/out/a.gb',
  );
  for (const address of ['javascript:1', 'file:///a.gb', 'data:,x', 'ftp://example.org/a.gb']) {
    assert.throws(() => resolved(address), { code: 'url-scheme' });
  }
  assert.throws(() => resolved('https://'), { code: 'url-invalid' });
});

test('a download reports its progress and its name', async (t) => {
  const url = await serveOnce(t, (_, response) => response.end(Buffer.alloc(MIB, 7)));
  const progress = [];
  const { name, bytes } = await downloadFile(url, { onProgress: (...step) => progress.push(step) });
  assert.deepEqual([name, bytes.length, bytes.at(-1)], ['my game.gb', MIB, 7]);
  assert.deepEqual(
    [progress[0], progress.at(-1)],
    [
      [0, MIB],
      [MIB, MIB],
    ],
  );
});

function sendForever(response, first) {
  const block = Buffer.alloc(MIB);
  response.on('drain', () => response.write(block));
  response.write(first);
  response.write(block);
}

const FAULTS = {
  'a missing file': [
    (response) => response.writeHead(404).end(),
    'download-status',
    /no file my game.gb \(HTTP 404\)/,
  ],
  'a broken server': [(response) => response.writeHead(503).end(), 'download-status', /HTTP 503/],
  'a connection that breaks': [
    (response) =>
      response.writeHead(200, { 'content-length': 999 }).write('half', () => response.socket.end()),
    'download-cut-off',
    /broke/,
  ],
  'a ROM announced as too large': [
    (response) => response.writeHead(200, { 'content-length': 9 * MIB }).write('a ROM'),
    'rom-too-large',
    /8 MiB/,
  ],
  'a ROM without end': [(response) => sendForever(response, 'a ROM'), 'rom-too-large', /8 MiB/],
  'a zip without end': [
    (response) => sendForever(response, 'PK\x03\x04'),
    'file-too-large',
    /64 MiB/,
  ],
};

for (const [fault, [respond, code, message]] of Object.entries(FAULTS)) {
  test(`${fault} is refused by name`, async (t) => {
    const url = await serveOnce(t, (_, response) => respond(response));
    await assert.rejects(downloadFile(url), { code, message });
  });
}

test('a silent server times out, before or during the body', async (t) => {
  for (const respond of [() => {}, (_, response) => response.write('half')]) {
    const url = await serveOnce(t, respond);
    await assert.rejects(downloadFile(url, { timeoutMs: 50 }), { code: 'download-timeout', url });
  }
});

test('an aborted download rejects with the reason', async (t) => {
  const request = new AbortController();
  const url = await serveOnce(t, () => request.abort(new Error('enough')));
  await assert.rejects(downloadFile(url, { signal: request.signal }), { message: 'enough' });
});

test('archives give their files, without folders or clutter', async () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const zip = zipSync({ 'v1/a.gb': bytes, '__MACOSX/v1/._a.gb': bytes, 'v1/.DS_Store': bytes });
  assert.deepEqual(await unpack(zip, 'a.zip'), [{ name: 'a.gb', bytes }]);
  assert.deepEqual(await unpack(gzipSync(bytes), 'a.gb.gz'), [{ name: 'a.gb', bytes }]);
});

test('archives that are too large or cut short are refused', async () => {
  const bomb = Buffer.concat(Array(65).fill(gzipSync(Buffer.alloc(MIB))));
  await assert.rejects(unpack(bomb, 'a.gz'), { code: 'archive-too-large', message: /64 MiB/ });
  const zip = Buffer.from(zipSync({ 'a.gb': new Uint8Array(999) }));
  zip.writeUInt32LE(65 * MIB, zip.indexOf('PK\x01\x02') + 24);
  await assert.rejects(unpack(zip, 'a.zip'), { code: 'archive-too-large' });
  const whole = gzipSync(Uint8Array.from({ length: 9999 }, (_, i) => (i * i) >> 5));
  await assert.rejects(unpack(whole.subarray(0, 999), 'a.gz'), { code: 'archive-damaged' });
});
