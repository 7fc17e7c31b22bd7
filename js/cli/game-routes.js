// What `serve` adds to the site for one ROM: its page, its bytes, its source, and the news of each rebuild.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pageForGame } from '../player/export-page.js';
import { isFromThisMachine, projectZip } from './project-zip.js';
import { siteFile, withoutManifest } from './site.js';
import { watchRom } from './watch.js';

/** @typedef {import('node:http').ServerResponse} Response */

/** The page's side of this, as files of js/cli/live-reload/. */
const SCRIPTS = ['page.js', 'replay.js', 'button-log.js'];

// The plain site may have left its worker at this address, which would go on showing its own page.
const RETIRING_WORKER = `
oninstall = () => skipWaiting();
onactivate = (event) => event.waitUntil(registration.unregister().then(async () => {
  for (const page of await clients.matchAll()) page.navigate(page.url);
}));
`;

/** @param {string} type @param {() => string | Uint8Array} body */
const sending = (type, body) => (/** @type {Response} */ response) => {
  response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).end(body());
};

/**
 * @param {string} file
 * @param {import('./options.js').Values} values
 * @returns {Promise<Map<string, (response: Response) => void>>}
 */
export async function gameRoutes(file, { model, palette, replay, ...values }) {
  /** @type {Set<Response>} */
  const listeners = new Set();
  /** @param {Response} to */
  function announce(to) {
    to.write(`data: ${watched.rom.info.hash}\n\n`);
    if (watched.problem) to.write(`event: bad-build\ndata: ${JSON.stringify(watched.problem)}\n\n`);
  }
  const watched = await watchRom(file, () => listeners.forEach(announce));
  // Every build has a new hash, so the save follows the file's place.
  const place = createHash('sha256').update(path.resolve(file)).digest('hex');
  const saveId = values.saveId ?? `file-${place.slice(0, 16)}`;

  const page = sending('text/html; charset=utf-8', () => {
    const { title, info } = watched.rom;
    const site = withoutManifest(siteFile('index.html').toString());
    const tags = ['page.js', ...(replay ? ['replay.js'] : [])]
      .map((name) => `<script type="module" src="live-reload/${name}"></script>`)
      .join('');
    const options = { title, saveId, model, palette };
    return pageForGame(
      site.replace('<script type="module"', `${tags}$&`),
      `game.gb?${info.hash}`,
      options,
    );
  });
  /** @param {Response} response */
  function builds(response) {
    response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' });
    listeners.add(response.on('close', () => listeners.delete(response)));
    announce(response);
  }
  /** @param {Response} response */
  function project(response) {
    if (isFromThisMachine(response.req))
      sending('application/zip', () => projectZip(file))(response);
    else response.writeHead(403).end();
  }
  const scripts = SCRIPTS.map((name) => {
    const read = () => fs.readFileSync(new URL(`live-reload/${name}`, import.meta.url));
    return /** @type {const} */ ([`/live-reload/${name}`, sending('text/javascript', read)]);
  });
  return new Map([
    ['/', page],
    ['/index.html', page],
    ['/game.gb', sending('application/octet-stream', () => watched.rom.bytes)],
    ['/project.zip', project],
    ...scripts,
    ['/service-worker.js', sending('text/javascript', () => RETIRING_WORKER)],
    ['/builds', builds],
  ]);
}
