// The first line of service-worker.js: the files to keep offline, each with its hash.
import { createHash } from 'node:crypto';

// online.json must stay out: a site's owner edits it, and its hash would then fail the install.
const NOT_NEEDED_OFFLINE = ['online.json', 'service-worker.js', 'single-file.html', 'preview.png'];

/** @param {Uint8Array} bytes */
export const integrityOf = (bytes) =>
  `sha256-${createHash('sha256').update(bytes).digest('base64')}`;

/** @param {string} worker @returns {Record<string, string>} empty if it has no list that can be read */
export function offlineListOf(worker) {
  try {
    return JSON.parse(worker.match(/^const SITE_FILES=(\{.*\});/)?.[1] ?? '{}');
  } catch {
    return {};
  }
}

/**
 * @param {string} worker the script, with or without an earlier list
 * @param {Map<string, Uint8Array>} files the whole site
 */
export function withOfflineList(worker, files) {
  const hashes = [...files]
    .filter(([name]) => !NOT_NEEDED_OFFLINE.includes(name))
    .map(([name, bytes]) => [name, integrityOf(bytes)]);
  const list = `const SITE_FILES=${JSON.stringify(Object.fromEntries(hashes))};\n`;
  return list + worker.replace(/^const SITE_FILES=.*\n/, '');
}
