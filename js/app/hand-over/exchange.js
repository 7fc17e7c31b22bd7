// Carries a game or a library to the other device, and checks what arrives. Nothing here writes to
// the store, so a transfer that is cut off or refused changes nothing.
import { refusal } from '../../common/refusal.js';
import { describeRom, GameBoy } from '../../engine/index.js';
import { toText } from '../../network/protocol.js';
import { openBackup } from '../../storage/backup/restore.js';
import { CHEATS, parseCheats } from '../../storage/cheats.js';
import { listZip } from '../../storage/zip.js';
import { LONGEST_NAME, PART_BYTES } from './protocol.js';

/**
 * @import { Peer } from '../../network/peer.js'
 * @typedef {(done: number, total: number) => void} Progress in bytes
 *
 * @typedef {object} GameInTransit
 * @property {string} name
 * @property {string} [saveId]
 * @property {string} model that it runs on
 * @property {string} [mapper] if one was chosen
 * @property {Uint8Array} rom
 * @property {Uint8Array} save empty if it has none
 * @property {number} savedAt when the save last changed, in Unix milliseconds
 * @property {Uint8Array} state empty if it was left nowhere
 * @property {number} ramCrc of the battery RAM in the state
 */

/** @param {Uint8Array[]} parts */
const blobOf = (...parts) => new Blob(/** @type {Uint8Array<ArrayBuffer>[]} */ (parts));

/** @param {Blob} blob */
const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());

/** @type {(peer: Peer, blob: Blob, onProgress: Progress) => Promise<void>} */
async function sendParts(peer, blob, onProgress) {
  for (let at = 0; at < blob.size && !peer.reason; at += PART_BYTES) {
    const bytes = await bytesOf(blob.slice(at, at + PART_BYTES));
    await peer.send('part', {}, bytes, (done) => onProgress(at + done, blob.size));
  }
}

/** As a Blob, which the browser may move out of memory.
 * @type {(peer: Peer, size: number, onProgress: Progress) => Promise<Blob>} */
async function receiveParts(peer, size, onProgress) {
  const parts = [];
  for (let at = 0; at < size; at += PART_BYTES) {
    peer.onProgress = (done) => onProgress(at + done, size);
    const { bytes } = await peer.receive('part');
    if (bytes.length !== Math.min(PART_BYTES, size - at)) throw peer.close('bad-message');
    parts.push(blobOf(bytes));
  }
  peer.onProgress = null;
  return new Blob(parts);
}

/** @template T @param {Peer} peer @param {() => Promise<T>} check */
async function checked(peer, check) {
  try {
    return await check();
  } catch (/** @type {any} */ cause) {
    peer.close('unusable');
    const reason = cause.code === 'backup-damaged' ? 'It is damaged.' : cause.message;
    throw refusal('unusable', `What the other device sent cannot be used. ${reason}`, { cause });
  }
}

/** @type {(peer: Peer, game: GameInTransit, onProgress: Progress) => Promise<void>} */
export async function sendGame(peer, { name, rom, save, state, ...facts }, onProgress) {
  const sizes = { romSize: rom.length, saveSize: save.length, stateSize: state.length };
  peer.send('game', { ...facts, ...sizes, name: toText(name, LONGEST_NAME) });
  await sendParts(peer, blobOf(rom, save, state), onProgress);
  await peer.receive('received');
}

/** Tries it all on a spare machine. @param {GameInTransit} game */
async function tryOut({ rom, model, mapper, save, state }) {
  const trial = await GameBoy.create(rom, { model: /** @type {any} */ (model), mapper });
  try {
    if (save.length) trial.cartridge.loadSave(save);
    if (state.length) trial.loadState(state, { keepBattery: true });
    return { model: trial.model, info: await describeRom(rom, { mapper }) };
  } finally {
    trial.dispose();
  }
}

/** @param {Peer} peer @param {Progress} onProgress */
export async function receiveGame(peer, onProgress) {
  const { name, saveId, model, mapper, savedAt, ramCrc, romSize, saveSize, stateSize } =
    await peer.receive('game');
  const blob = await receiveParts(peer, romSize + saveSize + stateSize, onProgress);
  /** @type {GameInTransit} */
  const game = {
    ...{ name, saveId, model, mapper, savedAt, ramCrc },
    rom: await bytesOf(blob.slice(0, romSize)),
    save: await bytesOf(blob.slice(romSize, romSize + saveSize)),
    state: await bytesOf(blob.slice(romSize + saveSize)),
  };
  const found = await checked(peer, () => tryOut(game));
  peer.send('received');
  return { ...game, ...found };
}

/** @param {Blob} zip */
async function openLibrary(zip) {
  const library = await openBackup(await listZip(zip));
  // A merge would otherwise refuse these half way.
  for (const { name, value } of library.catalog.games.flatMap(({ data }) => data)) {
    if (name === CHEATS) parseCheats(value);
  }
  return library;
}

/**
 * Each library travels as a backup. Resolves once both ends have checked the other's.
 * @param {Peer} peer
 * @param {Promise<Blob>} backup
 * @param {Progress} onProgress of both ways together
 */
export async function swapLibraries(peer, backup, onProgress) {
  let [sent, received, total] = [0, 0, 0];
  async function send() {
    const zip = await backup;
    total += zip.size;
    peer.send('library', { size: zip.size });
    await sendParts(peer, zip, (done) => {
      sent = done;
      onProgress(sent + received, total);
    });
  }
  async function receive() {
    const { size } = await peer.receive('library');
    total += size;
    return receiveParts(peer, size, (done) => {
      received = done;
      onProgress(sent + received, total);
    });
  }
  const [zip] = await Promise.all([receive(), send()]);
  const library = await checked(peer, () => openLibrary(zip));
  peer.send('received');
  await peer.receive('received');
  return library;
}
