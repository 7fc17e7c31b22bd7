// What a hand-over accepts from the other device, over a simulated network.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GameBoy } from 'dotclock';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { formatCode, newCode, parseCode, secretOf } from '../../../js/app/hand-over/code.js';
import { receiveGame, sendGame, swapLibraries } from '../../../js/app/hand-over/exchange.js';
import { PART_BYTES, PROTOCOL } from '../../../js/app/hand-over/protocol.js';
import { frame, jsonFrame, KIND, LARGEST_BODY } from '../../../js/network/frames.js';
import { cartridge } from '../support/cartridge.js';
import { SimulatedNetwork } from './simulated.js';

const ignore = () => {};

async function gameOf(header) {
  const rom = cartridge(undefined, { type: 0x1b, ramSize: 2, ...header });
  const gb = await GameBoy.create(rom);
  gb.runFrames(3);
  const [save, state] = [gb.batterySave(), gb.saveState({ bess: false })];
  const game = { name: 'Game', model: gb.model, rom, save, savedAt: 1, state, ramCrc: 1 };
  gb.dispose();
  return game;
}
const GAME = await gameOf();

function connect(options) {
  const network = new SimulatedNetwork(options);
  const link = network.connect(PROTOCOL);
  // Reading a Blob takes real time, in which the virtual clock must not run out.
  const finish = (promise) => network.finish(promise, Infinity);
  return { network, link, finish, ours: link.peers[0], theirs: link.peers[1] };
}

const backupOf = (games, files = {}, version = 1) => {
  const manifest = JSON.stringify({ version, settings: {}, bootRoms: [], games });
  return new Blob([zipSync({ ...files, 'dotclock-backup.json': strToU8(manifest) })]);
};
const entry = (fields) => ({ key: 'key', versions: [], states: [], data: [], ...fields });

test('a code is read however it is typed, and nothing else is one', () => {
  const code = newCode();
  for (const typed of [
    formatCode(code),
    ` ${code.toLowerCase()}\n`,
    `http://a/#continue=${code}`,
  ]) {
    assert.equal(parseCode(typed), code);
  }
  assert.equal(parseCode('oOiI–lL23 ４５67'), '001111234567');
  for (const typed of ['', code.slice(1), `${code}0`, `U${code.slice(1)}`]) {
    assert.throws(() => parseCode(typed), { code: 'bad-code' });
  }
});

test('a code has 60 bits, and reaches the network only after 32,768 rounds of PBKDF2', async () => {
  const codes = Array.from({ length: 2000 }, newCode);
  for (let at = 0; at < 12; at++) assert.equal(new Set(codes.map((code) => code[at])).size, 32);
  const { pbkdf2Sync } = await import('node:crypto');
  const stretched = pbkdf2Sync(codes[0], 'dotclock-hand-over', 32_768, 18, 'sha256');
  assert.equal(await secretOf(codes[0]), stretched.toString('base64'));
});

test('a game of several parts arrives whole over a lossy connection that drops', async () => {
  const { link, finish, ours, theirs } = connect({ jitter: 15, loss: 0.05 });
  const game = { ...(await gameOf({ romSize: 6 })), name: 'One\u202eTwo' };
  const progress = [];
  const arriving = receiveGame(ours, (done, total) => {
    if (progress.push(done / total) !== 80) return;
    link.cut();
    queueMicrotask(link.reconnect);
  });
  const [arrived] = await finish(Promise.all([arriving, sendGame(theirs, game, ignore)]));
  for (const part of ['rom', 'save', 'state'])
    assert(Buffer.from(game[part]).equals(arrived[part]));
  assert.equal(arrived.name, 'One Two');
  assert(progress.every((fraction, i) => !i || fraction >= progress[i - 1]));
  assert.equal(progress.at(-1), 1);
});

test('a connection that never comes back ends the transfer', async () => {
  const { link, finish, ours, theirs } = connect();
  const ends = [receiveGame(ours, link.cut), sendGame(theirs, GAME, ignore)];
  const results = await finish(Promise.allSettled(ends));
  assert.deepEqual(
    results.map(({ reason }) => reason.code),
    ['lost', 'lost'],
  );
});

for (const [what, change, reason] of [
  ['a state that is cut short', { state: GAME.state.subarray(0, 99) }, /state/],
  ["another game's state", { state: (await gameOf({ title: 'OTHER' })).state }, /game|ROM/],
  ['an unknown model', { model: 'toaster' }, /toaster/],
  ['an unknown mapper', { mapper: 'MBC9' }, /MBC9/],
  ['no ROM', { rom: new Uint8Array(9) }, /ROM|short|small/],
]) {
  test(`${what} is refused, and both ends are told`, async () => {
    const { finish, ours, theirs } = connect();
    const ends = [receiveGame(ours, ignore), sendGame(theirs, { ...GAME, ...change }, ignore)];
    const [here, there] = await finish(Promise.allSettled(ends));
    assert.deepEqual([here.reason.code, there.reason.code], ['unusable', 'unusable']);
    assert.match(here.reason.cause.message, reason);
  });
}

for (const [what, backup, reason] of [
  ['is no zip', new Blob(['text']), /zip/],
  ['lacks a file', backupOf([entry({ rom: 'absent' })]), /damaged/],
  ['is of a later version', backupOf([], {}, 99), /newer/],
  [
    'has cheats of a later version',
    backupOf([entry({ data: [{ name: 'cheats', value: { version: 99 } }] })]),
    /newer/,
  ],
]) {
  test(`a library that ${what} is refused, and neither end merges`, async () => {
    const { finish, ours, theirs } = connect();
    const ends = [swapLibraries(ours, backupOf([]), ignore), swapLibraries(theirs, backup, ignore)];
    const [here, there] = await finish(Promise.allSettled(ends));
    assert.deepEqual([here.reason.code, there.reason.code], ['unusable', 'unusable']);
    assert.match(here.reason.message, reason);
  });
}

test('fuzzed messages give a checked result or a reason', async () => {
  const { rom, save, state, ...facts } = GAME;
  const sizes = { romSize: rom.length, saveSize: save.length, stateSize: state.length };
  const library = backupOf([entry({ save: { file: 'a', time: 1 } })], { a: save });
  const zip = Buffer.from(await library.arrayBuffer());
  const scripts = {
    game: [
      ['game', { ...facts, ...sizes }, Buffer.alloc(0)],
      ['part', {}, Buffer.concat([rom, save, state])],
    ],
    library: [
      ['library', { size: zip.length }, Buffer.alloc(0)],
      ['part', {}, zip],
      ['received', {}, Buffer.alloc(0)],
    ],
  };
  const fieldNames = [...Object.keys(PROTOCOL.messages.game.fields), 'size', 'type', '__proto__'];
  const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.nat(2 * PART_BYTES), fc.string());
  const mutation = fc.oneof(
    fc.record({ field: fc.constantFrom(...fieldNames), value }),
    fc.record({ type: fc.constantFrom(...Object.keys(PROTOCOL.messages), 'toString') }),
    fc.record({ cut: fc.nat(50) }),
    fc.record({ flip: fc.nat(), bits: fc.integer({ min: 1, max: 255 }) }),
  );
  const outcomes = new Set();

  async function run(kind, mutations) {
    const { link, finish, ours, theirs } = connect();
    const script = scripts[kind].map(([type, fields, bytes]) => [type, fields, Buffer.from(bytes)]);
    for (const [at, { field, value, type, cut, flip, bits }] of mutations) {
      const message = script[at];
      if (field) message[1] = { ...message[1], [field]: value };
      if (type) message[0] = type;
      if (cut) message[2] = message[2].subarray(cut);
      if (bits && message[2].length) message[2][flip % message[2].length] ^= bits;
    }
    // Past the sending Peer, which would refuse most of these itself.
    const wire = link.wires[1];
    wire.listen(ignore);
    for (const [type, fields, bytes] of script) {
      wire.send(jsonFrame(KIND.head, [type, fields, bytes.length]));
      for (let at = 0; at < bytes.length; at += LARGEST_BODY) {
        wire.send(frame(KIND.chunk, bytes.subarray(at, at + LARGEST_BODY)));
      }
    }
    theirs.close();
    const receiving =
      kind === 'game' ? receiveGame(ours, ignore) : swapLibraries(ours, library, ignore);
    const error = await finish(receiving).then(ignore, (error) => error);
    outcomes.add(`${kind} ${error ? error.code : 'accepted'}`);
    if (!error) return;
    assert(['bad-message', 'unusable', 'left'].includes(error.code), error);
    assert(!error.cause || typeof error.cause.code === 'string', error.cause);
    assert.equal(ours.status, 'closed');
  }

  const mutations = fc.array(fc.tuple(fc.nat(1), mutation), { maxLength: 2 });
  await fc.assert(fc.asyncProperty(fc.constantFrom('game', 'library'), mutations, run), {
    seed: 14,
    numRuns: 250,
  });
  for (const kind of Object.keys(scripts)) {
    for (const outcome of ['accepted', 'bad-message', 'unusable']) {
      assert(outcomes.has(`${kind} ${outcome}`), `${kind} was never ${outcome}`);
    }
  }
});
