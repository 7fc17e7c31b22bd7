// Sessions over a simulated network, beside the same play on one computer.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { sameBytes } from '../../../js/common/bytes.js';
import { machineStateOf } from '../../../js/engine/link-cable.js';
import { talker } from '../support/link-cartridges.js';
import { LINK_GAMES, scriptInputs } from '../support/link-games.js';
import { needsRoms, romPath } from '../support/test-roms.js';
import { BAD_NETWORK, localRun, Party, randomInputs, runningGame, user } from './party.js';

const red = await runningGame(talker('RED'), { model: 'dmg' });
const blue = await runningGame(talker('BLUE'), { model: 'cgb', frames: 33 });
const superRed = await runningGame(talker('RED'), { model: 'sgb' });

function party(t, mode, game, options) {
  const made = new Party(mode, game, { ...BAD_NETWORK, inputs: randomInputs(1), ...options });
  t.after(() => made.dispose());
  return made;
}

function assertAllAt(ends, state) {
  for (const [i, { rollback, reason }] of ends.entries()) {
    assert.equal(reason, null);
    assert(sameBytes(rollback.confirmedState, state), `end ${i} differs`);
  }
}

for (const [seed, games] of [
  [1, [red, blue]],
  [2, [blue, superRed]],
  [3, [superRed, red]],
]) {
  test(`a ${games[0].model} linked to a ${games[1].model} equals a local run`, async (t) => {
    const inputs = randomInputs(seed);
    const linked = party(t, 'cable', games[0], { seed, inputs });
    await linked.join(games[1]);
    await linked.playTo(240);
    const local = await localRun(games, inputs, 240);
    assert(Math.min(...local.sent) > 20);
    assertAllAt(linked.ends, local.state);
    assert.equal(linked.host.mends, 0);
  });
}

for (const name of ['petris', 'airaki']) {
  const { file, script } = LINK_GAMES[name];
  test(`${name} links, and equals a local run`, needsRoms(file), async (t) => {
    const game = await runningGame(fs.readFileSync(romPath(file)), { frames: 500 });
    const opening = scriptInputs(script).map((masks) => masks.slice(500));
    const play = randomInputs(4, 0xf3);
    const inputs = (seat, frame) => opening[seat][frame] ?? play(seat, frame - opening[0].length);
    const frames = opening[0].length + 300;
    const linked = party(t, 'cable', game, { inputs });
    await linked.join(game);
    await linked.playTo(frames);
    const local = await localRun([game, game], inputs, frames);
    assert(Math.min(...local.sent) > 20, `only ${local.sent} bytes crossed`);
    assertAllAt(linked.ends, local.state);
    assert.equal(linked.host.mends, 0);
  });
}

test('a dropped connection stops the game, and it goes on when that is back', async (t) => {
  const linked = party(t, 'cable', red);
  await linked.join(blue);
  await linked.network.run(1000);
  linked.links[0].cut();
  await linked.network.run(10_000);
  for (const end of linked.ends) {
    assert.equal(end.waitingFor.status, 'reconnecting');
    assert(end.rollback.frame > end.rollback.confirmed);
    const { state } = await localRun([red, blue], linked.inputs, end.rollback.confirmed);
    assert(
      sameBytes(end.confirmedState(), machineStateOf(state, end.seat)),
      'a guess would be saved',
    );
  }
  linked.links[0].reconnect();
  await linked.playTo(150);
  assertAllAt(linked.ends, (await localRun([red, blue], linked.inputs, 150)).state);
});

test('a pause is shared, and says whose it is', async (t) => {
  const linked = party(t, 'cable', red);
  await linked.join(blue);
  await linked.network.run(500);
  linked.guests[0].setStatus('away');
  await linked.network.run(1000);
  assert.deepEqual(linked.host.waitingFor, { name: 'Bob', seat: 1, status: 'away' });
  linked.host.setStatus('paused');
  linked.guests[0].setStatus('playing');
  await linked.network.run(1000);
  assert.deepEqual(linked.guests[0].waitingFor, { name: 'Ann', seat: 0, status: 'paused' });
  assert.equal(linked.guests[0].speed, 0);
  linked.host.setStatus('playing');
  await linked.playTo(120);
  assertAllAt(linked.ends, (await localRun([red, blue], linked.inputs, 120)).state);
});

/** Makes an end run one frame too many, once, as a fault in its emulation might. */
function disturb({ machines, rollback }) {
  const { runFrame } = Object.getPrototypeOf(machines);
  const wrongFrame = rollback.frame + 20;
  machines.runFrame = (...details) => {
    if (rollback.frame === wrongFrame) runFrame.apply(machines, details);
    runFrame.apply(machines, details);
  };
}

for (const side of [0, 1]) {
  test(`a desynchronisation of end ${side} is found and mended`, async (t) => {
    const linked = party(t, 'cable', red, { inputs: (seat, frame) => (frame < 2 ? 0 : 8 >> seat) });
    await linked.join(blue);
    await linked.playTo(65);
    disturb(linked.ends[side]);
    await linked.network.run(5000, () => linked.host.mends);
    await linked.playTo(60);
    assert.equal(linked.host.mends, 1);
    // The new epoch began at frame 60, and like every epoch with two frames of no buttons.
    const inputs = (seat, frame) => linked.inputs(seat, frame % 60);
    assertAllAt(linked.ends, (await localRun([red, blue], inputs, 120)).state);
  });
}

test('ends that never agree give up', async (t) => {
  const linked = party(t, 'cable', red);
  await linked.join(blue);
  linked.guests[0].machines.runFrame = () => {};
  await linked.network.run(30_000, () => linked.ends.every(({ reason }) => reason));
  assert.deepEqual(
    linked.ends.map(({ reason }) => reason?.code),
    ['out-of-step', 'out-of-step'],
  );
});

test('three guests each get a pad of a Super Game Boy, and keep it when one leaves', async (t) => {
  const table = party(t, 'pads', superRed);
  for (const name of ['Bob', 'Cy', 'Di']) await table.join(null, { guest: user(name) });
  const state = table.guests[2].rollback.confirmedState;
  await table.playTo(120);
  assertAllAt(table.ends, (await localRun([{ ...superRed, state }], table.inputs, 120, 4)).state);

  table.guests[0].leave();
  await table.network.run(5000, () => table.host.epoch === 4);
  await table.playTo(90);
  const [, ...staying] = table.guests;
  assertAllAt(staying, table.host.rollback.confirmedState);
  assert.deepEqual(
    staying.map(({ seat, others }) => [seat, others.map(({ name }) => name)]),
    [
      [2, ['Ann', 'Di']],
      [3, ['Ann', 'Cy']],
    ],
  );
  assert.equal(table.host.mends, 0);
});

test('a shared pad holds what either holds, but never opposite directions', async (t) => {
  const [A, B, RIGHT, LEFT, UP] = [1, 2, 16, 32, 64];
  const held = (masks) => (seat, frame) => (frame < 2 ? 0 : masks[seat]);
  const shared = party(t, 'shared', red, { inputs: held([A | LEFT, B | RIGHT | UP]) });
  await shared.join();
  await shared.playTo(40);
  assertAllAt(shared.ends, (await localRun([red], held([A | B | UP]), 40)).state);
});

test('watchers see the game, and never hold it up', async (t) => {
  const show = party(t, 'watch', red);
  for (let i = 0; i < 4; i++) await show.join(null, { host: user(' ') });
  const state = show.guests[3].rollback.confirmedState;
  show.guests[0].setStatus('away');
  show.links[1].cut();
  await show.network.run(5000);
  assert(show.host.rollback.frame > 295);
  assert.equal(show.guests[0].others[0].name, 'Your friend');
  show.guests[0].setStatus('playing');
  show.links[1].reconnect();
  await show.playTo(420);
  assertAllAt(show.ends, (await localRun([{ ...red, state }], show.inputs, 420)).state);
});
