// The first line of service-worker.js: the files to keep offline, each with its hash.
import { createHash } from 'node:crypto';

// online.json must stay out: a site's owner edits it, and its hash would then fail the install.
const NOT_NEEDED_OFFLINE = ['online.json', 'service-worker.js', 'single-file.html', 'preview.png'];

/**
 * @param {string} worker the script, with or without an earlier list
 * @param {Map<string, Uint8Array>} files the whole site
 */
export function withOfflineList(worker, files) {
  const hashes = [...files]
    .filter(([name]) => !NOT_NEEDED_OFFLINE.includes(name))
    .map(([name, bytes]) => [
      name,
      `sha256-${createHash('sha256').update(bytes).digest('base64')}`,
    ]);
  const list = `const SITE_FILES=${JSON.stringify(Object.fromEntries(hashes))};\n`;
  return list + worker.replace(/^const SITE_FILES=.*\n/, '');
}
