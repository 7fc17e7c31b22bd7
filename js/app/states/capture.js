import { crc32 } from '../../common/bytes.js';

/**
 * @import { GameBoy } from '../../engine/index.js'
 * @import { StoredState } from '../../storage/states.js'
 * @import { Game } from '../game/current.js'
 */

/** @param {GameBoy} gameBoy */
export const ramCrcOf = (gameBoy) =>
  crc32(gameBoy.batterySave({ ramOnly: true }) ?? new Uint8Array());

/** @type {(game: Game, gameBoy: GameBoy, slot: string) => StoredState} */
export const captureState = ({ key, info }, gameBoy, slot) => ({
  key,
  slot,
  hash: info.hash,
  model: gameBoy.model,
  time: Date.now(),
  bytes: gameBoy.saveState({ bess: false }),
  ramCrc: ramCrcOf(gameBoy),
});
