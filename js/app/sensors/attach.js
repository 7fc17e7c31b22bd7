import { player } from '../game/current.js';

/** @type {AbortController | undefined} */
let attached;

/**
 * Calls `feed` before each frame of the game in the player, in place of any earlier sensor.
 * @param {(gameBoy: import('../../engine/index.js').GameBoy) => void} feed
 * @returns {AbortSignal} aborted when the game is taken out
 */
export function attachSensor(feed) {
  attached?.abort();
  const sensor = new AbortController();
  attached = sensor;
  sensor.signal.addEventListener('abort', player.addFrameHook(feed));
  player.addEventListener('unload', () => sensor.abort(), { signal: sensor.signal });
  return sensor.signal;
}
