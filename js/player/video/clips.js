// The element's one video clip. The code that records is loaded when a clip is first started.
import { refusal } from '../../common/refusal.js';

export class Clips {
  /** @type {Promise<import("./capture.js").Clip> | null} */
  #clip = null;
  #playing = false;

  get recording() {
    return this.#clip !== null;
  }

  /** @param {Parameters<typeof import("./capture.js").recordClip>} sources */
  async start(...sources) {
    this.#clip ??= import('./capture.js').then(({ recordClip }) => recordClip(...sources));
    try {
      (await this.#clip).setPlaying(this.#playing);
    } catch (error) {
      this.#clip = null;
      throw error;
    }
  }

  async stop() {
    const clip = this.#clip;
    if (!clip) throw refusal('clip-not-started', 'No clip is being recorded.');
    this.#clip = null;
    return (await clip).stop();
  }

  /** Pauses are left out of the clip. @param {boolean} playing */
  setPlaying(playing) {
    this.#playing = playing;
    this.#clip?.then((clip) => clip.setPlaying(this.#playing)).catch(() => {});
  }
}
