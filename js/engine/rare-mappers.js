// A side module has the mappers that few cartridges have, the music player and the reader of cheat
// files. It is loaded when a file first needs it.
import { refusal } from '../common/refusal.js';
import { core } from './core.js';

/** @type {Promise<typeof core> | undefined} */
let linking;

/** @type {typeof import('./music.js').readMusic | undefined} */
let musicReader;

/** If the file that the core last described is music, what it says of itself. */
export const describedMusic = () => musicReader?.();

async function link() {
  const [{ linkSideModule }, { readMusic }] = await Promise.all([
    import('./side-module.js'),
    import('./music.js'),
  ]);
  musicReader = readMusic;
  const side = await linkSideModule(new URL('../../dist/wasm/rare-mappers.wasm', import.meta.url));
  core.link_rare_mappers(side.rare_mappers());
  return side;
}

/** Resolves to the exports of web/rare/. A failure is not remembered, so a later call tries again. */
export function loadRareModule() {
  linking ??= link().catch((cause) => {
    linking = undefined;
    throw refusal('core-unavailable', `The emulator could not be loaded: ${cause.message}`);
  });
  return linking;
}

/**
 * Calls `readRom`, and again with the rare mappers if the core refuses it for want of them.
 * @template T
 * @param {() => T} readRom
 */
export async function withItsMapper(readRom) {
  try {
    return readRom();
  } catch (error) {
    if (/** @type {{ code?: string }} */ (error).code !== 'mapper-not-linked') throw error;
  }
  await loadRareModule();
  return readRom();
}
