import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { frame, jsonFrame, KIND, LARGEST_BODY } from '../../../js/network/frames.js';
import { integer, text } from '../../../js/network/protocol.js';
import { SimulatedNetwork } from './simulated.js';

const PROTOCOL = {
  name: 'test',
  messages: { say: { fields: { n: integer(0, 1e6), name: text(8) } }, file: { bytes: 3 << 20 } },
  datagramBytes: 16,
  reasons: { declined: 'They said no.' },
};
const BAD = { roundTrip: 150, jitter: 30, loss: 0.05 };

function connect(options) {
  const network = new SimulatedNetwork(options);
  const link = network.connect(PROTOCOL);
  return { network, link, a: link.peers[0], b: link.peers[1] };
}

test('messages and a large file arrive once and in order, through dropped connections', async () => {
  const { network, link, a, b } = connect(BAD);
  const file = new Uint8Array(3 << 20).map((_, i) => i % 251);
  const progress = { sent: [], received: [] };
  b.onProgress = (done) => progress.received.push(done);
  a.send('say', { n: 1, name: 'a' });
  const sent = a.send('file', {}, file, (done) => progress.sent.push(done));
  a.send('say', { n: 2, name: '<b>' });
  for (let drop = 0; drop < 3; drop++) {
    await network.run(200);
    link.cut();
    await network.run(4000);
    assert.equal(b.status, 'reconnecting');
    link.reconnect();
  }
  assert(await network.finish(sent));
  assert.equal((await b.receive('say')).n, 1);
  assert.deepEqual((await b.receive('file')).bytes, file);
  assert.equal((await network.finish(b.receive('say'))).name, '<b>');
  assert.equal(b.status, 'connected');
  assert.deepEqual(progress.sent, progress.received);
  assert.equal(progress.sent.length, 1 + Math.ceil(file.length / LARGEST_BODY));
});

test('a transfer that is cut off for good delivers nothing', async () => {
  const { network, link, a, b } = connect();
  const sent = a.send('file', {}, new Uint8Array(3 << 20));
  await network.run(50);
  link.cut();
  await assert.rejects(network.finish(b.receive(), 200_000), { code: 'lost' });
  assert.equal(await network.finish(sent), false);
});

test("closing gives the other end a reason, in that end's own words", async () => {
  for (const [code, expected] of [
    ['declined', 'declined'],
    ['bad-message', 'refused'],
    ['Visit my site', 'left'],
    ['constructor', 'left'],
  ]) {
    const { network, a, b } = connect();
    await network.run(100);
    a.send('say', { n: 7, name: '' });
    a.close(code);
    assert.equal((await network.finish(b.closed)).code, expected);
    assert.equal((await b.receive()).n, 7);
  }
});

test('an invalid frame closes the peer, and is not passed on', async () => {
  const head = (...parts) => jsonFrame(KIND.head, parts);
  const cases = {
    'an unknown type': [head('toString', {}, 0)],
    'a field out of range': [head('say', { n: -1, name: '' }, 0)],
    'a missing field': [head('say', { n: 1 }, 0)],
    'an extra field': [head('say', { n: 1, name: '', type: 'file' }, 0)],
    'a name that reverses text': [head('say', { n: 1, name: '\u202e' }, 0)],
    'too many bytes': [head('file', {}, (3 << 20) + 1)],
    'a short chunk': [head('file', {}, 1e5), frame(KIND.chunk, new Uint8Array(1))],
    'a chunk with no head': [frame(KIND.chunk, new Uint8Array(1))],
    'a long datagram': [frame(KIND.datagram, new Uint8Array(17))],
    'an acknowledgement of nothing': [jsonFrame(KIND.ack, 1)],
    'a second resume': [jsonFrame(KIND.resume, 0)],
    'an empty frame': [new Uint8Array()],
  };
  for (const [name, frames] of Object.entries(cases)) {
    const { network, link, b } = connect();
    b.onDatagram = () => assert.fail(name);
    for (const bytes of frames) link.wires[0].send(bytes);
    await assert.rejects(network.finish(b.receive()), { code: 'bad-message' }, name);
  }
});

test('a flood closes the peer', async () => {
  for (const [count, flood] of [
    [20_000, (peer) => peer.sendDatagram(Uint8Array.of(1))],
    [1500, (peer) => peer.send('say', { n: 1, name: '' })],
  ]) {
    const { network, a, b } = connect();
    for (let i = 0; i < count; i++) flood(a);
    const read = async () => {
      for (;;) await b.receive();
    };
    await assert.rejects(network.finish(read()), { code: 'too-fast' });
  }
});

test('no frames make a peer throw, or pass on what its protocol forbids', async () => {
  const fields = fc.dictionary(fc.constantFrom('n', 'name', '__proto__'), fc.jsonValue());
  const head = fc.tuple(fc.constantFrom('say', 'file'), fields, fc.integer({ min: -1, max: 9 }));
  const anyFrame = fc.oneof(
    fc.tuple(fc.nat(7), fc.uint8Array()).map(([kind, body]) => frame(kind, body)),
    fc.tuple(fc.nat(7), fc.jsonValue()).map(([kind, value]) => jsonFrame(kind, value)),
    head.map((value) => jsonFrame(KIND.head, value)),
  );
  const survives = async (frames) => {
    const { network, link, b } = connect();
    for (const bytes of frames) link.wires[0].send(bytes);
    await network.run(100);
    b.close();
    const next = () => b.receive().catch(() => null);
    for (let message = await next(); message; message = await next()) {
      const isSay = message.type === 'say' && Number.isInteger(message.n) && !message.bytes.length;
      assert(isSay || Object.keys(message).join() === 'type,bytes');
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(anyFrame, { maxLength: 4 }), survives), {
    seed: 1,
    numRuns: 1000,
  });
});
