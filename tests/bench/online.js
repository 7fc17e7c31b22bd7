// node tests/bench/online.js [MINUTES]: what play over a network costs, and how it fares on a bad
// simulated one. docs/online.md gives the method.
import fs from 'node:fs';
import { sameBytes } from '../../js/common/bytes.js';
import { GameBoy, LinkCable } from '../../js/engine/index.js';
import { Machines } from '../../js/netplay/machines.js';
import { Rollback } from '../../js/netplay/rollback.js';
import { BAD_NETWORK, localRun, Party, randomInputs, runningGame } from '../js/netplay/party.js';
import { LINK_GAMES, scriptInputs } from '../js/support/link-games.js';
import { needsRoms, romPath } from '../js/support/test-roms.js';

const { skip } = needsRoms(...Object.values(LINK_GAMES).map(({ file }) => file));
if (skip) throw new Error(skip);

/** Not the median: on a busy machine, the longer a thing takes the likelier it is interrupted. */
const lowerQuartile = (values) => values.sort((a, b) => a - b)[values.length >> 2];
const romOf = (name) => fs.readFileSync(romPath(LINK_GAMES[name].file));

function time(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** Each round runs 8 frames on a wrong guess, and then times going back over them. */
async function rollbackCost(name) {
  const game = await runningGame(romOf(name), { frames: 0 });
  const machines = await Machines.create('cable', [game, game], 0);
  machines.shown.setSampleRate(48000);
  const runFrame = (inputs) => [machines.runFrame(inputs, true), machines.shown.takeAudio()];
  const [first, second] = scriptInputs(LINK_GAMES[name].script);
  for (const [frame, mask] of first.entries()) runFrame([mask, second[frame]]);
  const [frames, rollbacks] = [[], []];
  for (let round = 0; round < 100; round++) {
    frames.push(time(() => runFrame([0, 0])));
    const rollback = new Rollback(machines, { players: 2, seat: 0 });
    while (rollback.frame < rollback.inputs[1].length + 8) rollback.advance(0);
    rollback.addInputs(1, rollback.inputs[1].length, [1]);
    rollbacks.push(time(() => rollback.settle()));
  }
  return (lowerQuartile(rollbacks) / lowerQuartile(frames)).toFixed(1);
}

/** The frames in which fgb sends its map at high speed, beside those before the two have met. */
async function highSpeedCost() {
  const machines = [await GameBoy.create(romOf('fgb')), await GameBoy.create(romOf('fgb'))];
  const cable = new LinkCable(...machines);
  const masks = scriptInputs(`${LINK_GAMES.fgb.script} 200`);
  const [quiet, busy] = [[], []];
  for (const frame of masks[0].keys()) {
    for (const [i, gameBoy] of machines.entries()) gameBoy.setButtonMask(masks[i][frame]);
    const ms = time(() => cable.runFrame());
    const bytes = machines[0].takeSerial().length;
    if (bytes > 100) busy.push(ms);
    else if (frame > 100 && frame < 700) quiet.push(ms);
  }
  return `${(lowerQuartile(busy) / lowerQuartile(quiet)).toFixed(1)} normal linked frames (${busy.length} timed)`;
}

async function longGame(minutes) {
  const game = await runningGame(romOf('petris'), { frames: 0 });
  const opening = scriptInputs(LINK_GAMES.petris.script);
  const play = randomInputs(1, 0xf3);
  const inputs = (seat, frame) => opening[seat][frame] ?? play(seat, frame - opening[0].length);
  const party = new Party('cable', game, { ...BAD_NETWORK, inputs });
  await party.join(game);
  const { frameRate } = party.host.machines;
  const frames = Math.round(minutes * 60 * frameRate);
  const start = party.network.now;
  await party.playTo(frames);
  const speed = (frames * 1000) / frameRate / (party.network.now - start);
  const { state } = await localRun([game, game], inputs, frames);
  const equal = party.ends.every(({ rollback }) => sameBytes(rollback.confirmedState, state));
  return `${(100 * speed).toFixed(2)}% of full speed, ${party.host.mends} desynchronisations, ${equal ? 'equal to' : 'NOT equal to'} a local run`;
}

for (const name of ['petris', 'airaki']) {
  console.log(`An 8-frame rollback of ${name}: ${await rollbackCost(name)} linked frames`);
}
console.log(`A frame of the high-speed clock: ${await highSpeedCost()}`);
const minutes = Number(process.argv[2] ?? 10);
if (minutes)
  console.log(`${minutes} minutes of petris, 150 ms, 30 ms, 5%: ${await longGame(minutes)}`);
