// A chunk carries one video frame's sound: this header, then interleaved stereo samples. Some end
// with a forecast of the sound that follows.

/** The number of stereo frames. */
export const CHUNK_FRAMES = 0;
/** Milliseconds of sound that the page's clock has called for and the machine has yet to make. */
export const CHUNK_OWED_MS = 1;
/** The number of stereo frames in the forecast, and the index of its first sample. */
export const CHUNK_FORECAST_FRAMES = 2;
export const CHUNK_FORECAST_AT = 3;
export const CHUNK_HEADER = 4;

export const FORECAST_MS = 160;
