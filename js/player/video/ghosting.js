// A liquid crystal takes several frames to turn, so what moves leaves a trail. The rates are an
// impression of the real panels, not a measurement.

/** How much of the way a cell has left to go after a frame, in 256ths. It clears more slowly than it darkens. */
const LAG = {
  monochrome: { darkening: 110, clearing: 155 },
  color: { darkening: 60, clearing: 90 },
};

export class Ghosting {
  #channels;
  #target;

  /** @param {Int32Array} target What the panel is told to show. Its owner keeps it current. */
  constructor(target) {
    this.#target = new Uint8Array(target.buffer);
    /** What the panel shows. */
    this.pixels = target.slice();
    this.#channels = new Uint8Array(this.pixels.buffer);
  }

  /** Ends every trail. */
  settle() {
    this.#channels.set(this.#target);
  }

  /**
   * Lets a frame pass.
   * @param {boolean} monochrome
   * @returns {boolean} Whether a trail is left.
   */
  step(monochrome) {
    const { darkening, clearing } = monochrome ? LAG.monochrome : LAG.color;
    const channels = this.#channels;
    const target = this.#target;
    let trail = 0;
    for (let i = 0; i < channels.length; i++) {
      const apart = channels[i] - target[i];
      if (apart === 0) continue;
      const left = apart > 0 ? (apart * darkening) >> 8 : -((-apart * clearing) >> 8);
      channels[i] = target[i] + left;
      trail |= left;
    }
    return trail !== 0;
  }
}
