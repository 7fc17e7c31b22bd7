// A chunk carries one video frame's sound to the queue: this header, then interleaved stereo samples.

/** The number of stereo frames. */
export const CHUNK_FRAMES = 0;
/** Milliseconds of sound that the page's clock has called for and the machine has yet to make. */
export const CHUNK_OWED_MS = 1;
/** How many milliseconds late the callback was that ran this frame. 0 after its first frame. */
export const CHUNK_LATE_MS = 2;
export const CHUNK_HEADER = 3;
