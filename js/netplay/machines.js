// What every end of a session runs: two linked machines, or one that the players share.
//
// They are copies. The machine that the user was playing on stays behind, and is only ever given
// confirmed states, so nothing that was guessed can reach a save. The copies have no cheats, and
// their cartridge clocks count emulated time.
import { GameBoy, stateModel } from '../engine/index.js';
import { LinkCable, machineStateOf } from '../engine/link-cable.js';

/** @import { Mode } from './messages.js' */

/** Only what the game depends on, so that equal machines give equal bytes. */
export const BARE_STATE = { picture: false, sound: false, bess: false };

/** An input is the buttons, and above them the position in the frame at which they changed. */
export const BUTTONS = 0xff;
export const POSITION_SHIFT = 8;

const HORIZONTAL = 0x30;
const VERTICAL = 0xc0;

/** Two people on one pad may press opposite directions, which a real pad cannot.
 * @param {number[]} inputs */
function merge(inputs) {
  let buttons = inputs.reduce((all, input) => all | (input & BUTTONS), 0);
  for (const axis of [HORIZONTAL, VERTICAL]) if ((buttons & axis) === axis) buttons &= ~axis;
  return buttons | (Math.max(...inputs) & ~BUTTONS);
}

/** @param {GameBoy} gameBoy @param {number} pad @param {number} input */
const press = (gameBoy, pad, input) =>
  gameBoy.setButtonMask(input & BUTTONS, pad, input >> POSITION_SHIFT);

export class Machines {
  #mode;
  #all;
  #cable;
  #own;

  /** @param {Mode} mode @param {GameBoy[]} all @param {number} own the one that is shown */
  constructor(mode, all, own) {
    this.#mode = mode;
    this.#all = all;
    this.#own = own;
    this.#cable = mode === 'cable' ? new LinkCable(all[0], all[1]) : null;
    this.shown = all[own];
    this.frameRate = all[0].frameRate;
  }

  /**
   * @param {Mode} mode
   * @param {Array<{ rom: Uint8Array, mapper?: string, state: Uint8Array }>} games the host's first
   * @param {number} own
   */
  static async create(mode, games, own) {
    const all = [];
    try {
      for (const { rom, mapper, state } of games) {
        const gameBoy = await GameBoy.create(rom, { mapper, model: await stateModel(state) });
        all.push(gameBoy);
        gameBoy.loadState(state);
      }
    } catch (error) {
      for (const gameBoy of all) gameBoy.dispose();
      throw error;
    }
    return new Machines(mode, all, own);
  }

  /** @param {number[]} inputs by seat @param {boolean} draw */
  runFrame(inputs, draw) {
    const [first] = this.#all;
    if (this.#cable)
      for (const [seat, gameBoy] of this.#all.entries()) press(gameBoy, 0, inputs[seat]);
    else if (this.#mode === 'pads')
      for (let pad = 0; pad < 4; pad++) press(first, pad, inputs[pad] ?? 0);
    else press(first, 0, merge(inputs));
    (this.#cable ?? first).runFrame(draw);
  }

  /** @param {Uint8Array<ArrayBuffer>} [into] used if the state fits */
  saveState(into) {
    return (this.#cable ?? this.shown).saveState({ ...BARE_STATE, into });
  }

  /** @param {Uint8Array} state */
  loadState(state) {
    (this.#cable ?? this.shown).loadState(state);
  }

  /** The state of the machine that is shown. @param {Uint8Array} state from saveState() */
  ownPart(state) {
    return this.#cable ? machineStateOf(state, this.#own) : state;
  }

  dispose() {
    this.#cable?.dispose();
    for (const gameBoy of this.#all) gameBoy.dispose();
  }
}
