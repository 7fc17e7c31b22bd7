// Runs the machines without waiting for the other players' inputs, by guessing that their buttons
// stay as they were. When a guess turns out wrong, it goes back and runs those frames again.
//
//   confirmed: run with everyone's real inputs | run on guesses | not yet run
//                                    `confirmed`             `frame`
import { BUTTONS } from './machines.js';
import { WATCHER } from './messages.js';

/** Frames from a local press to its effect. Each spares the others a frame of rollback. */
export const INPUT_DELAY = 2;
/** Frames that may be run on guesses. With the delay, it covers a round trip of 400 ms. */
const MOST_GUESSED = 12;
/** Frames between the confirmed states that the ends compare. */
export const CHECKPOINT_FRAMES = 30;

export class Rollback {
  /** The next frame to run. */
  frame = 0;
  confirmed = 0;
  /** Each seat's real inputs so far, by frame. @type {number[][]} */
  inputs;
  /** @type {(frame: number, state: Uint8Array) => void} */
  onCheckpoint = () => {};

  #machines;
  #seat;
  #emptySeats;
  #firstWrong = Infinity;
  /** The state before each frame, from `confirmed` on. @type {Map<number, Uint8Array>} */
  #states = new Map();
  /** Their memory, used in turn: allocating a state for every frame costs more than saving it.
   * @type {Uint8Array<ArrayBuffer>[]} */
  #slots = [];

  /**
   * Starts from the machines as they are.
   * @param {import('./machines.js').Machines} machines
   * @param {{ players: number, seat: number, emptySeats?: number[] }} seating this end also
   *   supplies the inputs of the empty seats
   */
  constructor(machines, { players, seat, emptySeats = [] }) {
    this.#machines = machines;
    this.#seat = seat;
    this.#emptySeats = emptySeats;
    this.inputs = Array.from({ length: players }, () =>
      Array(players > 1 ? INPUT_DELAY : 0).fill(0),
    );
    this.#states.set(0, machines.saveState());
  }

  /** The number of frames for which every input is known. */
  get known() {
    return Math.min(...this.inputs.map(({ length }) => length));
  }

  /** Its memory is used again as the game goes on. */
  get confirmedState() {
    return /** @type {Uint8Array} */ (this.#states.get(this.confirmed));
  }

  get canAdvance() {
    const guessed = this.#seat === WATCHER ? 0 : MOST_GUESSED;
    return (
      this.frame < this.known + guessed || (this.#seat !== WATCHER && this.inputs.length === 1)
    );
  }

  /** @param {number} seat @param {number} from no later than the inputs held @param {number[]} inputs */
  addInputs(seat, from, inputs) {
    const held = this.inputs[seat];
    for (const input of inputs.slice(held.length - from)) {
      if (held.length < this.frame && input !== guessAfter(held)) {
        this.#firstWrong = Math.min(this.#firstWrong, held.length);
      }
      held.push(input);
    }
  }

  /** Runs the next frame. @param {number} input the local one; a watcher's is ignored */
  advance(input) {
    if (this.#seat !== WATCHER) {
      const own = this.inputs[this.#seat];
      // A position without a change would make a right guess look wrong.
      own.push((input & BUTTONS) === guessAfter(own) ? input & BUTTONS : input);
    }
    for (const seat of this.#emptySeats) this.inputs[seat].push(0);
    this.#correct();
    this.#run(true);
    this.#save();
    this.#confirm();
  }

  /** Takes account of the inputs that have come, without running a new frame. */
  settle() {
    this.#correct();
    this.#confirm();
  }

  /** @param {boolean} draw */
  #run(draw) {
    const inputs = this.inputs.map((held) => held[this.frame] ?? guessAfter(held));
    this.#machines.runFrame(inputs, draw);
    this.frame++;
  }

  #save() {
    const slot = this.frame % (MOST_GUESSED + 2);
    const state = this.#machines.saveState(this.#slots[slot]);
    this.#slots[slot] = new Uint8Array(state.buffer);
    this.#states.set(this.frame, state);
  }

  #correct() {
    const present = this.frame;
    if (this.#firstWrong >= present) return;
    this.frame = this.#firstWrong;
    this.#firstWrong = Infinity;
    this.#machines.loadState(/** @type {Uint8Array} */ (this.#states.get(this.frame)));
    const willBeConfirmed = Math.min(this.known, present);
    while (this.frame < present) {
      // A second machine's picture begins a frame before the one in which it is shown.
      this.#run(this.frame === present - 1);
      if (this.frame >= willBeConfirmed || this.frame % CHECKPOINT_FRAMES === 0) {
        this.#save();
      }
    }
    // These frames have been heard already.
    this.#machines.shown.takeAudio();
  }

  #confirm() {
    const target = Math.min(this.known, this.frame);
    while (this.confirmed < target) {
      this.#states.delete(this.confirmed++);
      if (this.confirmed % CHECKPOINT_FRAMES === 0) {
        this.onCheckpoint(this.confirmed, this.confirmedState.slice());
      }
    }
  }
}

/** @param {number[]} inputs */
const guessAfter = (inputs) => (inputs.at(-1) ?? 0) & BUTTONS;
