// What a Super Game Boy adds around the picture. docs/api.md is its manual.
import { copyOut, core, machineOf, withScratch } from './core.js';

/** The border's size, and where the Game Boy's picture lies in it. */
export const BORDER = Object.freeze({ width: 256, height: 224, left: 48, top: 40 });

const BORDER_BYTES = BORDER.width * BORDER.height * 4;

export class SuperGameBoy {
  #gb;

  /**
   * @internal
   * @param {import('./game-boy.js').GameBoy} gb
   */
  constructor(gb) {
    this.#gb = gb;
  }

  /**
   * The game's border as RGBA, to be laid over the picture: it is transparent where the picture
   * shows. Null until the game has sent one.
   */
  border() {
    const machine = machineOf(this.#gb);
    return withScratch(BORDER_BYTES, (at) =>
      core.sgb_border(machine, at) ? copyOut(at, BORDER_BYTES) : null,
    );
  }

  /**
   * Changes whenever `border()` may have.
   * @returns {number}
   */
  get borderRevision() {
    return core.sgb_border_revision(machineOf(this.#gb));
  }

  /** Whether the game has chosen colours. Until then the picture is in plain greys. */
  get colored() {
    return !!core.sgb_colored(machineOf(this.#gb));
  }

  /**
   * How many joypads the game has asked for.
   * @returns {1 | 2 | 4}
   */
  get players() {
    return core.sgb_players(machineOf(this.#gb));
  }
}
