// Screenshots and video clips. Loaded when first asked for.
import { refusal } from '../../common/refusal.js';
import { createContext } from './canvas.js';

/** @import { AudioOutput } from "../audio/output.js" */
/** @import { Screen } from "./screen.js" */

/** Video codecs halve the resolution of colour, which would smear single pixels. */
const CLIP_SCALE = 4;
const CLIP_BITS_PER_SECOND = 4_000_000;
/** A clip is held in memory, so one that was forgotten must end. */
const MAX_CLIP_BYTES = 256 * 1024 * 1024;
const CLIP_TYPES = ['video/mp4;codecs=avc1,mp4a.40.2', 'video/webm', 'video/mp4'];

/** @param {Screen} screen @param {number} scale */
function paintCopy(screen, scale) {
  const { width, height } = screen.size;
  const context = createContext({ width: width * scale, height: height * scale });
  screen.paint(context);
  return context;
}

/**
 * @param {Screen} screen @param {number} scale
 * @returns {Promise<Blob>}
 */
export function screenshot(screen, scale) {
  const { canvas } = paintCopy(screen, Math.max(1, Math.min(16, Math.round(scale) || 1)));
  return new Promise((resolve, reject) => {
    const failed = () => reject(refusal('screenshot-failed', 'The browser could not make a PNG.'));
    canvas.toBlob((blob) => (blob ? resolve(blob) : failed()), 'image/png');
  });
}

/**
 * @typedef {object} Clip
 * @property {(playing: boolean) => void} setPlaying Pauses are left out of the clip.
 * @property {() => Promise<Blob>} stop
 */

/**
 * @param {Screen} screen @param {AudioOutput} audio @param {() => void} onFull
 * @returns {Promise<Clip>}
 */
export async function recordClip(screen, audio, onFull) {
  const mimeType = CLIP_TYPES.find((type) => globalThis.MediaRecorder?.isTypeSupported(type));
  if (!mimeType) throw refusal('clip-unsupported', 'This browser cannot record video.');
  const context = paintCopy(screen, CLIP_SCALE);
  const stream = context.canvas.captureStream();
  const sound = await audio.tap();
  if (sound) stream.addTrack(sound.track);
  screen.onPresent = () => screen.paint(context);

  const recorder = new MediaRecorder(stream, {
    mimeType,
    videoBitsPerSecond: CLIP_BITS_PER_SECOND,
  });
  /** @type {Blob[]} */
  const parts = [];
  let bytes = 0;
  recorder.ondataavailable = ({ data }) => {
    parts.push(data);
    bytes += data.size;
    if (bytes < MAX_CLIP_BYTES || recorder.state === 'inactive') return;
    recorder.stop();
    onFull();
  };
  /** @type {Promise<Blob>} */
  const finished = new Promise((resolve) => {
    recorder.onstop = () => {
      screen.onPresent = null;
      sound?.release();
      for (const track of stream.getTracks()) track.stop();
      resolve(new Blob(parts, { type: mimeType.split(';')[0] }));
    };
  });
  recorder.start(1000);
  return {
    setPlaying(playing) {
      if (recorder.state === (playing ? 'paused' : 'recording'))
        recorder[playing ? 'resume' : 'pause']();
    },
    async stop() {
      if (recorder.state !== 'inactive') recorder.stop();
      const clip = await finished;
      if (clip.size === 0) throw refusal('clip-empty', 'The clip ended before its first picture.');
      return clip;
    },
  };
}
