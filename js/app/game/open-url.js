// Opens a game that an address names. Only a ROM and a patch are taken from it, never a save.

import { fromBase64 } from '../../common/bytes.js';
import { h } from '../../common/dom.js';
import { withoutExtension } from '../../common/files.js';
import { applyPatch } from '../../engine/index.js';
import { resolveAddress } from '../../player/rom/address.js';
import { downloadFile } from '../../player/rom/download.js';
import { isArchive, MAX_ARCHIVE_BYTES } from '../../player/rom/limits.js';
import { dismiss, notify, report } from '../ui/notices.js';
import { exported, player } from './current.js';
import { findCommand, runCommand } from './features.js';
import { openRom } from './open.js';

/** A download that is over sooner shows no bar. */
const PROGRESS_AFTER_MS = 300;

/**
 * @param {string} address
 * @param {'rom' | 'patch'} kind
 * @param {boolean} [byAuthor]
 */
async function fetchFile(address, kind, byAuthor) {
  // The single-file export carries its game this way.
  if (byAuthor && address.startsWith('data:')) {
    return { name: '', bytes: fromBase64(address.slice(address.indexOf(',') + 1)), url: undefined };
  }
  const bar = h('progress', { 'aria-label': 'Downloaded' });
  const showBar = () =>
    notify('Downloading', { topic: 'download', stay: true }).firstChild?.after(bar);
  const timer = setTimeout(showBar, PROGRESS_AFTER_MS);
  try {
    const file = await downloadFile(address, {
      byAuthor,
      maxBytes: kind === 'patch' ? MAX_ARCHIVE_BYTES : undefined,
      onProgress: (loaded, total) => total && bar.setAttribute('value', String(loaded / total)),
    });
    return { ...file, url: resolveAddress(address).href };
  } finally {
    clearTimeout(timer);
    dismiss('download');
  }
}

/** @type {(address: string, kind: 'rom' | 'patch', byAuthor?: boolean) => Promise<{ name: string, bytes: Uint8Array, url?: string } | null>} */
async function fetchUnpacked(address, kind, byAuthor) {
  const file = await fetchFile(address, kind, byAuthor);
  if (!isArchive(file.bytes)) return file;
  const { chooseFrom } = await import('./read-files.js');
  const chosen = await chooseFrom(new File([file.bytes.slice()], file.name), kind);
  // The address of an archive with several names none of them.
  return chosen && { ...chosen, url: chosen.alone ? file.url : undefined };
}

/**
 * Reports its own failures, with what can be done about them.
 * @param {string} address
 * @param {import('./open.js').OpenOptions & { patch?: string, byAuthor?: boolean }} [options]
 *   `byAuthor` is for an export's own game, and never for a link
 */
export async function openUrl(address, options = {}) {
  const { patch, byAuthor, ...rest } = options;
  player.preload();
  try {
    const file = await fetchUnpacked(address, 'rom', byAuthor);
    const changes = file && patch ? await fetchUnpacked(patch, 'patch') : undefined;
    if (!file || changes === null) return;
    const rom = changes ? await applyPatch(file.bytes, changes.bytes) : file.bytes;
    const name = rest.name ?? withoutExtension((changes ?? file).name);
    const origin = changes && !changes.url ? {} : { url: file.url, patchUrl: changes?.url };
    await openRom(rom, { fromLink: true, ...rest, ...origin, name });
  } catch (/** @type {any} */ error) {
    if (!error.code?.startsWith?.('download')) return report(error);
    const byHand = error.url &&
      findCommand('open') && {
        'Download it': () => open(error.url, '_blank', 'noopener,noreferrer'),
        'Open the file': () => runCommand('open'),
      };
    notify(error.message, {
      problem: true,
      keep: ['Download it'],
      actions: { 'Try again': () => openUrl(address, options), ...byHand },
    });
  }
}

/** @returns {Promise<string | undefined>} its address, if this page is an export */
export async function openExportedGame() {
  const { rom, title, saveId, model } = exported;
  if (rom) await openUrl(rom, { name: title, saveId, model, byAuthor: true });
  return rom;
}
