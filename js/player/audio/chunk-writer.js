// Puts each frame's sound into a chunk, and allocates nothing.
import {
  CHUNK_FORECAST_AT,
  CHUNK_FORECAST_FRAMES,
  CHUNK_FRAMES,
  CHUNK_HEADER,
  CHUNK_OWED_MS,
  FORECAST_MS,
} from './chunk.js';

/** @import { GameBoy } from "../../engine/index.js" */
/** @import { Forecaster } from "./forecast.js" */

const FRAME_MS = 18;

/** @param {number} sampleRate @param {number} frameMs @param {number} forecastMs */
function createBuffer(sampleRate, frameMs, forecastMs) {
  const floatsIn = (/** @type {number} */ ms) => 2 * Math.ceil((sampleRate * ms) / 1000);
  const forecastAt = CHUNK_HEADER + floatsIn(frameMs);
  const chunk = new Float32Array(forecastAt + floatsIn(forecastMs));
  chunk[CHUNK_FORECAST_AT] = forecastAt;
  const samples = chunk.subarray(CHUNK_HEADER, forecastAt);
  return { chunk, samples, forecast: chunk.subarray(forecastAt) };
}

export class ChunkWriter {
  #forecaster;
  // A chunk is copied whole on its way to the audio thread, so the shortest that will do is used.
  #plain;
  #slow;
  #withForecast;

  /** @param {number} sampleRate @param {Forecaster} forecaster */
  constructor(sampleRate, forecaster) {
    this.#forecaster = forecaster;
    this.#plain = createBuffer(sampleRate, FRAME_MS, 0);
    this.#slow = createBuffer(sampleRate, 2 * FRAME_MS, 0);
    this.#withForecast = createBuffer(sampleRate, FRAME_MS, FORECAST_MS);
  }

  /**
   * The chunk for the frame just run. It holds until the next call.
   * @param {GameBoy} gameBoy @param {number} owedMs
   * @param {number} speed Half or more. Only the normal one is worth a forecast's cost.
   * @param {boolean} last Whether the frame ends a batch: a forecast is wasted on the others.
   */
  write(gameBoy, owedMs, speed, last) {
    const forecasting = this.#forecaster.nextFrame() && last && speed === 1;
    const usual = speed < 1 ? this.#slow : this.#plain;
    const { chunk, samples, forecast } = forecasting ? this.#withForecast : usual;
    chunk[CHUNK_FRAMES] = gameBoy.copyAudio(samples);
    chunk[CHUNK_OWED_MS] = owedMs;
    if (forecasting) chunk[CHUNK_FORECAST_FRAMES] = this.#forecaster.make(gameBoy, forecast);
    return chunk;
  }
}
