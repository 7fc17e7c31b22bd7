// What a GBS music file says of itself.
import { core, heap, readNumbers } from './core.js';

/**
 * @typedef {object} MusicInfo
 * @property {number} tracks how many; they are numbered from 1
 * @property {number} firstTrack
 * @property {string} title
 * @property {string} author
 * @property {string} copyright
 */

// Accented Latin letters may pass for single kanji, but not for these.
const JAPANESE = /[\u3040-\u30ff]|[\u4e00-\u9fff]{2}/;

/** @type {(encoding: string, texts: Uint8Array[]) => string[] | undefined} */
function decodeAll(encoding, texts) {
  try {
    // As a stream, since a full field may end in the middle of a character.
    return texts.map((text) =>
      new TextDecoder(encoding, { fatal: true }).decode(text, {
        stream: text.length === 32 && encoding !== 'windows-1252',
      }),
    );
  } catch {
    return undefined;
  }
}

/** The format names no encoding, and files come in these three. @param {Uint8Array[]} texts */
function decode(texts) {
  const japanese = decodeAll('shift_jis', texts);
  const fallback = japanese?.some((text) => JAPANESE.test(text))
    ? japanese
    : decodeAll('windows-1252', texts);
  return (decodeAll('utf-8', texts) ?? fallback ?? []).map((text) =>
    text.replace(/\p{C}/gu, '').trim(),
  );
}

/** @returns {MusicInfo | undefined} of the file that the core last described */
export function readMusic() {
  const [tracks, firstTrack, ...addresses] = readNumbers(core.described_music());
  if (!tracks) return undefined;
  const texts = addresses.map((at) => heap().subarray(at, heap().indexOf(0, at)));
  const [title = '', author = '', copyright = ''] = decode(texts);
  return { tracks, firstTrack, title, author, copyright };
}
