// A webcam that is on only between start() and stop().
import { h } from '../../common/dom.js';

/** @type {Record<string, string>} */
const REASONS = {
  NotAllowedError: 'The browser did not allow the camera.',
  NotFoundError: 'This device has no camera.',
  NotReadableError: 'The camera is in use by another program.',
};

export class Webcam {
  video = h('video', { muted: true, playsInline: true });
  /** The latest request, until it is stopped. @type {Promise<MediaStream> | null} */
  #request = null;

  get started() {
    return this.#request !== null;
  }

  get hasPicture() {
    return this.video.readyState >= this.video.HAVE_CURRENT_DATA && this.video.videoWidth > 0;
  }

  /** @param {'user' | 'environment'} facingMode */
  async start(facingMode) {
    if (!navigator.mediaDevices)
      throw new Error('Browsers give the camera only to pages on HTTPS.');
    const request = navigator.mediaDevices.getUserMedia({
      video: { facingMode, width: 320, height: 240 },
    });
    this.#request = request;
    try {
      const stream = await request;
      if (this.#request !== request) return;
      this.video.srcObject = stream;
      await this.video.play();
    } catch (/** @type {any} */ error) {
      if (this.#request !== request) return;
      this.stop();
      throw new Error(REASONS[error.name] ?? `The camera did not start: ${error.message}`);
    }
  }

  /** Also gives back a camera that is granted only later. */
  stop() {
    this.#request?.then(
      (stream) => {
        for (const track of stream.getTracks()) track.stop();
      },
      () => {},
    );
    this.#request = null;
    this.video.srcObject = null;
  }
}
