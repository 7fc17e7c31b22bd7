// The handshake, and what a session does with an end that breaks the rules.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { sameBytes } from '../../../js/common/bytes.js';
import { readPacket, writePacket } from '../../../js/netplay/input-packet.js';
import { emulationVersion } from '../../../scripts/lib/emulation-version.js';
import { workspace } from '../support/cli.js';
import { talker } from '../support/link-cartridges.js';
import { localRun, Party, randomInputs, runningGame, user } from './party.js';

const red = await runningGame(talker('RED'));
const blue = await runningGame(talker('BLUE'));

async function linkedParty(options, users) {
  const party = new Party('cable', red, { inputs: randomInputs(1), ...options });
  return { party, codes: await party.join(blue, users) };
}

test('of two versions, the older is told to update', async () => {
  for (const [date, expected] of [
    [200, ['must-update', 'they-must-update']],
    [50, ['they-must-update', 'must-update']],
    [100, ['other-version', 'other-version']],
  ]) {
    const guest = user('Bob', { version: { id: 'other', date } });
    assert.deepEqual((await linkedParty({ loss: 0.3 }, { guest })).codes, expected);
  }
});

test('a ROM is sent only if it is missing and both agree', async () => {
  const [never, no] = [() => assert.fail('asked'), async () => false];
  const cases = [
    [{ agreesToSend: never }, { findRom: async () => red.rom, agreesToReceive: never }, undefined],
    [{ agreesToSend: never }, { agreesToReceive: no }, 'no-rom'],
    [{ agreesToSend: no }, { onProgress: never }, 'no-rom'],
    [{ agreesToSend: no }, { findRom: async () => blue.rom }, 'no-rom'],
  ];
  for (const [host, guest, code] of cases) {
    const { party, codes } = await linkedParty(
      {},
      { host: user('Ann', host), guest: user('Bob', guest) },
    );
    assert.deepEqual(codes, [code, code]);
    party.dispose();
  }
});

test('another ROM than the one named, or a state that is not one, is refused', async () => {
  const lying = new Party('shared', { ...red, rom: blue.rom });
  assert.deepEqual(await lying.join(), ['refused', 'bad-message']);
  const damaged = new Party('cable', red);
  const codes = await damaged.join({ ...blue, saveState: () => blue.state.subarray(0, -1) });
  assert.deepEqual(codes, ['cannot-start', 'cannot-start']);
});

test("a host cannot put a save of its making into the guest's machine", async () => {
  const { party } = await linkedParty();
  await party.playTo(40);
  const before = party.guests[0].confirmedState().slice();
  const { state } = await localRun([red, blue], randomInputs(2), 40);
  party.links[0].peers[0].send('start', { epoch: 2, players: 2, seat: 1 }, state);
  party.lastFrame = 40;
  await party.network.run(1000);
  assert.equal(party.guests[0].reason.code, 'bad-message');
  assert(sameBytes(party.guests[0].confirmedState(), before));
  party.dispose();
});

test("a guest cannot press the host's buttons, or skip frames", async () => {
  const none = { held: 2, from: 2, inputs: [] };
  for (const streams of [
    [{ ...none, inputs: [1] }, none],
    [none, { ...none, from: 500, inputs: [1] }],
    [{ ...none, held: 500 }, none],
    [none],
    [none, none, none],
  ]) {
    const { party } = await linkedParty();
    party.links[0].peers[1].sendDatagram(writePacket({ epoch: 1, frame: 0, lead: 0, streams }));
    await party.network.run(200);
    assert.equal(party.host.reason?.code, 'bad-message');
    party.dispose();
  }
});

test('no messages make a session throw: it plays on, or ends with a reason', async () => {
  const small = fc.oneof(fc.nat(4), fc.nat(70), fc.nat(2 ** 32 - 1));
  const stream = fc.record({ held: small, from: small, inputs: fc.array(fc.nat(0xffff)) });
  const streams = fc.array(stream, { minLength: 2, maxLength: 2 });
  const packet = fc.record({ epoch: fc.nat(2), frame: small, lead: fc.integer(), streams });
  const seat = fc.integer({ min: -1, max: 3 });
  const status = fc.constantFrom('playing', 'paused', 'away');
  const message = fc.oneof(
    fc.oneof(packet.map(writePacket), fc.uint8Array()).map((bytes) => ['datagram', bytes]),
    fc.tuple(
      fc.constant('checksum'),
      fc.record({ epoch: fc.nat(2), frame: fc.constantFrom(0, 30, 60), sum: small }),
    ),
    fc.tuple(fc.constant('status'), fc.record({ status })),
    fc.tuple(
      fc.constant('others'),
      fc.record({
        people: fc.array(fc.record({ name: fc.string({ maxLength: 9 }), seat, status }), {
          maxLength: 4,
        }),
      }),
    ),
    fc.tuple(
      fc.constant('start'),
      fc.record({ epoch: small, players: fc.integer({ min: 1, max: 4 }), seat }),
      fc.oneof(fc.uint8Array(), fc.constant(red.state)),
    ),
    fc.tuple(fc.constant('rom'), fc.constant({}), fc.uint8Array()),
  );
  const survives = async (mode, side, messages) => {
    const party = new Party(mode, red, { inputs: randomInputs(1), roundTrip: 10 });
    await party.join(blue);
    const peer = party.links[0].peers[side];
    for (const [type, ...parts] of messages) {
      if (type === 'datagram') peer.sendDatagram(...parts);
      else peer.send(type, ...parts);
    }
    await party.network.run(100);
    for (const { reason } of party.ends)
      assert.match(reason?.code ?? 'none', /^(none|bad-message|refused)$/);
    party.dispose();
  };
  const mode = fc.constantFrom('cable', 'pads', 'shared', 'watch');
  const messages = fc.array(message, { minLength: 1, maxLength: 3 });
  await fc.assert(fc.asyncProperty(mode, fc.nat(1), messages, survives), { seed: 1, numRuns: 120 });

  const readsOrRefuses = (bytes) => {
    const read = readPacket(bytes);
    return !read || sameBytes(writePacket(read), bytes);
  };
  const anyBytes = fc.oneof(
    fc.uint8Array({ max: 2, maxLength: 40, size: 'max' }),
    packet.map(writePacket),
  );
  fc.assert(fc.property(anyBytes, readsOrRefuses), { seed: 1, numRuns: 2000 });
});

test('the version changes with the core or the rules of a session, but not with the page', (t) => {
  const cores = ['dotclock', 'dotclock-scalar', 'rare-mappers'];
  const files = [...cores.map((name) => `dist/wasm/${name}.wasm`), 'js/netplay/host.js'];
  const { at, write } = workspace(t, Object.fromEntries(files.map((file) => [file, 'a'])));
  const ids = [...files, 'js/app/main.js'].map((file) => {
    const before = emulationVersion(at('.')).id;
    write(file, 'b');
    return emulationVersion(at('.')).id !== before;
  });
  assert.deepEqual(ids, [true, true, true, true, false]);
});
