// A host and its guests on a simulated network. Each has a frame clock of its own, and goes through
// the real handshake.
import assert from 'node:assert/strict';
import { describeRom, GameBoy, LinkCable } from '../../../js/engine/index.js';
import { enter, welcome } from '../../../js/netplay/handshake.js';
import { BARE_STATE } from '../../../js/netplay/machines.js';
import { PROTOCOL } from '../../../js/netplay/messages.js';
import { INPUT_DELAY } from '../../../js/netplay/rollback.js';
import { SimulatedNetwork } from '../network/simulated.js';
import { seededRandom } from '../support/random.js';

export const BAD_NETWORK = { roundTrip: 150, jitter: 30, loss: 0.05 };

/** A game that has been running for some frames. */
export async function runningGame(rom, { frames = 10, ...options } = {}) {
  const gameBoy = await GameBoy.create(rom, options);
  gameBoy.runFrames(frames);
  const { hash, title } = await describeRom(rom);
  const state = gameBoy.saveState(BARE_STATE);
  const { model } = gameBoy;
  gameBoy.dispose();
  return { rom, hash, name: title, model, state, saveState: () => state };
}

export const user = (name, changes) => ({
  name,
  version: { id: 'this', date: 100 },
  findRom: async () => null,
  agreesToReceive: async () => true,
  agreesToSend: async () => true,
  ...changes,
});

/** Inputs as a function of seat and frame: a change every few frames, at some position. */
export function randomInputs(seed, allowed = 0xff) {
  const seats = [0, 1, 2, 3].map((seat) => ({ random: seededRandom(seed * 9 + seat), inputs: [] }));
  return (seat, frame) => {
    const { random, inputs } = seats[seat];
    while (inputs.length <= frame) {
      const held = (inputs.at(-1) ?? 0) & 0xff;
      const next =
        inputs.length > INPUT_DELAY && random() < 0.15 ? (random() * 256) & allowed : held;
      inputs.push(next === held ? held : next | ((random() * 256) << 8));
    }
    return inputs[frame];
  };
}

export class Party {
  guests = [];
  /** Each guest's connection, as SimulatedNetwork.connect() gives it. */
  links = [];

  constructor(mode, game, { inputs = () => 0, ...network } = {}) {
    Object.assign(this, { mode, game, inputs, network: new SimulatedNetwork(network) });
  }

  get ends() {
    return [this.host, ...this.guests];
  }

  async join(ownGame, { host = user('Ann'), guest = user('Bob') } = {}) {
    const link = this.network.connect(PROTOCOL);
    this.links.push(link);
    const hosting = async () => {
      const { name, createSession } = await welcome(link.peers[0], this.mode, host, this.game);
      this.host ??= this.#play(await createSession());
      this.host.add(link.peers[0], name);
    };
    const both = [hosting(), enter(link.peers[1], this.mode, guest, async () => ownGame)];
    const [hosted, entered] = await this.network.finish(Promise.allSettled(both));
    if (entered.value) this.guests.push(this.#play(entered.value.session));
    return [hosted.reason?.code, entered.reason?.code];
  }

  #play(session) {
    // No two devices' clocks agree.
    const frameMs = (1000 / session.machines.frameRate) * (1 + this.network.chance() / 5000);
    const readInput = () => {
      const { frame, inputs } = session.rollback;
      return this.inputs(Math.max(0, session.seat), frame + (inputs.length > 1 ? INPUT_DELAY : 0));
    };
    const step = () => {
      const { speed, status, rollback } = session;
      if (speed && status === 'playing' && rollback.frame < (this.lastFrame ?? Infinity)) {
        session.runFrame(readInput);
      } else session.tick();
      this.network.after(frameMs / (speed || 1), step);
    };
    session.setStatus('playing');
    this.network.after(0, step);
    return session;
  }

  /** Plays until every end has confirmed this frame of the present epoch, and stops there. */
  async playTo(frame) {
    this.lastFrame = frame;
    const ends = () => this.ends.filter(({ reason }) => !reason);
    const done = () =>
      ends().every((end) => end.epoch === this.host.epoch && end.rollback.confirmed === frame);
    await this.network.run(frame * 50 + 20_000, done);
    assert(done(), `stuck at ${this.ends.map(({ rollback }) => rollback.confirmed)}`);
    this.lastFrame = undefined;
  }

  dispose() {
    for (const end of this.ends) end?.machines.dispose();
  }
}

/** The same games and inputs on one computer, by the public interface alone. */
export async function localRun(games, inputs, frames, pads = 1) {
  const machines = await Promise.all(games.map(({ rom, model }) => GameBoy.create(rom, { model })));
  for (const [i, gameBoy] of machines.entries()) gameBoy.loadState(games[i].state);
  const runner = games.length === 2 ? new LinkCable(...machines) : machines[0];
  for (let frame = 0; frame < frames; frame++) {
    for (let seat = 0; seat < games.length * pads; seat++) {
      const input = inputs(seat, frame);
      machines[seat % games.length].setButtonMask(input & 0xff, seat % pads, input >> 8);
    }
    runner.runFrame();
  }
  const result = {
    state: runner.saveState(BARE_STATE),
    pictures: machines.map((gameBoy) => gameBoy.pixels().slice()),
    sent: machines.map((gameBoy) => gameBoy.takeSerial().length),
  };
  for (const part of [runner, ...machines]) part.dispose();
  return result;
}
