// A bug as a link: a state from a while ago, and the buttons that lead from it to this moment.
import { concat, crc32 } from '../../common/bytes.js';
import { Debugger } from '../../debug/index.js';
import { GameBoy } from '../../engine/index.js';
import { dismiss, notify } from '../ui/notices.js';

/**
 * @import { Replay } from '../share/read-link.js'
 * @import { Session } from './session.js'
 */

const FRAMES_AT_A_TIME = 120;
const STATE_OPTIONS = { sound: false, bess: false };

/** Tells whether a replay ended where it was made. @param {Debugger} debug */
function checksumOf(debug) {
  const { a, f, b, c, d, e, h, l, sp, pc } = debug.gameBoy.registers();
  const registers = Uint8Array.of(a, f, b, c, d, e, h, l, sp, sp >> 8, pc, pc >> 8);
  return crc32(concat([registers, debug.read(0xc000, 0x2000)]));
}

/**
 * Plays a replay on a machine that has just loaded its state, a part at a time so that the page
 * stays alive.
 * @param {Debugger} debug @param {Replay} replay @param {AbortSignal} signal
 * @returns {Promise<boolean>} whether it ended as it did for its sender
 */
async function run(debug, { ticks, inputs, cheats, checksum }, signal) {
  if (cheats.length) debug.gameBoy.cheats.set(cheats);
  const start = debug.status().ticks;
  const log = {
    ticks: start + ticks,
    inputs: inputs.map(([at, player, buttons, position]) => ({
      ticks: start + at,
      player,
      buttons,
      position,
    })),
  };
  while (!debug.replay(log, { frames: FRAMES_AT_A_TIME })) {
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
  }
  return checksumOf(debug) === checksum;
}

/** @param {Session} session @param {Replay} replay */
export async function playReplay(session, replay) {
  notify('Replaying up to the shared moment…', { topic: 'replay', stay: true });
  session.note = 'The shared moment';
  const isSame = await run(session.debug, replay, session.signal).finally(() => dismiss('replay'));
  if (isSame) return;
  notify(
    'This replay ended differently for its sender. The ROM or the emulator may have changed.',
    {
      problem: true,
    },
  );
}

/** @param {Session} session @param {Uint8Array} state @param {Replay} replay */
async function isFaithful({ game, debug, signal }, state, replay) {
  const spare = await GameBoy.create(game.rom, {
    model: debug.gameBoy.model,
    mapper: game.info.mapper,
  });
  /** @type {Debugger | undefined} */
  let trial;
  try {
    spare.loadState(state);
    trial = await Debugger.attach(spare, { maxBytes: 0 });
    return await run(trial, replay, signal);
  } finally {
    trial?.detach();
    spare.dispose();
  }
}

/**
 * Records the way to the present moment, and tries it out. Where an edit, a sensor or a cartridge's
 * clock had a hand in it, buttons do not lead here, and the replay is made shorter until they do.
 * @param {Session} session paused
 * @param {{ seconds: number, cheats: string[] }} options
 * @returns {Promise<{ state: Uint8Array, replay: Replay, seconds: number }>}
 */
export async function recordReplay(session, { seconds, cheats }) {
  const { debug, addresses } = session;
  const { ticks: end, oldestTicks, ticksPerSecond } = debug.status();
  const { inputs } = debug.inputLog();
  const checksum = checksumOf(debug);
  for (let span = Math.min(seconds * ticksPerSecond, end - oldestTicks); ; span /= 4) {
    const isLast = span < ticksPerSecond / 10;
    let start = end;
    if (!isLast) {
      session.travel(() => {
        start = debug.goTo(end - Math.floor(span)).ticks;
      }, session.note);
    }
    const state = debug.gameBoy.saveState(STATE_OPTIONS);
    if (!isLast) debug.goTo(end);
    const pressed = inputs
      .filter(({ ticks }) => ticks >= start)
      .map(({ ticks, player, buttons, position }) => [ticks - start, player, buttons, position]);
    const replay = { ticks: end - start, inputs: pressed, cheats, files: addresses, checksum };
    if (isLast || (await isFaithful(session, state, replay))) {
      return { state, replay, seconds: replay.ticks / ticksPerSecond };
    }
  }
}
