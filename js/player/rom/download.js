import { concat } from '../../common/bytes.js';
import { request } from '../../common/early-requests.js';
import { refusal } from '../../common/refusal.js';
import { credentialsFor, isLocal, resolveAddress } from './address.js';
import { MAX_ARCHIVE_BYTES, sizeLimit, tooLarge } from './limits.js';

/** How long a server may stay silent. A slow download that keeps moving is not cut off. */
const TIMEOUT_MS = 20_000;

/**
 * @typedef {object} DownloadOptions
 * @property {AbortSignal} [signal]
 * @property {(loaded: number, total: number | null) => void} [onProgress] In bytes.
 * @property {number} [maxBytes] By default 8 MiB, or 64 MiB for what turns out to be an archive.
 * @property {number} [timeoutMs]
 * @property {boolean} [byAuthor] The page's author wrote the address, and not a link: it may be
 *   blob: or data:, and on the page's own origin it gets cookies.
 */

/**
 * Fetches a file. Every failure has a code, and names its cause.
 * @param {string | URL} address
 * @param {DownloadOptions} [options]
 * @returns {Promise<{ name: string, bytes: Uint8Array }>}
 */
export async function downloadFile(address, options = {}) {
  const { signal, byAuthor, timeoutMs = TIMEOUT_MS } = options;
  if (byAuthor && isLocal(address)) return readLocal(address, options);
  const url = resolveAddress(address);
  const name = fileName(url);
  const controller = new AbortController();
  const abort = () => controller.abort();
  let timer = setTimeout(abort, timeoutMs);
  const heard = () => {
    clearTimeout(timer);
    timer = setTimeout(abort, timeoutMs);
  };
  signal?.throwIfAborted();
  signal?.addEventListener('abort', abort);
  let answered = false;
  try {
    const response = await request(url, credentialsFor(byAuthor), controller.signal);
    answered = true;
    if (!response.ok) throw statusRefusal(response.status, url, name);
    return { name, bytes: await readBody(response, name, options, heard) };
  } catch (error) {
    signal?.throwIfAborted();
    if (controller.signal.aborted) {
      const message = `${url.host} sent nothing for ${timeoutMs / 1000} seconds, so ${name} was given up.`;
      throw refusal('download-timeout', message, { url: url.href });
    }
    if (!(error instanceof TypeError)) throw error;
    if (!answered) throw networkRefusal(url, name);
    throw refusal('download-cut-off', `The connection broke while ${name} was downloading.`, {
      url: url.href,
    });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
    abort();
  }
}

/** @param {string | URL} address @param {DownloadOptions} options */
async function readLocal(address, options) {
  const response = await fetch(address, { signal: options.signal }).catch((cause) => {
    const message =
      "The blob: or data: address could not be read. It is malformed or revoked, or the page's Content-Security-Policy forbids it.";
    throw refusal('url-invalid', message, { cause });
  });
  return { name: '', bytes: await readBody(response, 'The file', options, () => {}) };
}

/** @param {Response} response @param {string} name @param {DownloadOptions} options @param {() => void} heard */
async function readBody(response, name, { maxBytes, onProgress }, heard) {
  const announced = Number(response.headers.get('content-length'));
  const reader = response.body?.getReader();
  const head = new Uint8Array(4);
  const parts = [];
  let limit = maxBytes ?? MAX_ARCHIVE_BYTES;
  let loaded = 0;
  for (;;) {
    if (Math.max(loaded, announced) > limit) throw tooLarge(name, limit);
    // With a compressed transfer, more arrives than was announced.
    onProgress?.(loaded, announced > 0 && announced >= loaded ? announced : null);
    heard();
    const part = (await reader?.read())?.value;
    if (!part) break;
    if (loaded < head.length) head.set(part.subarray(0, head.length - loaded), loaded);
    parts.push(part);
    loaded += part.length;
    if (loaded >= head.length) limit = maxBytes ?? sizeLimit(head);
  }
  return concat(parts);
}

/** @param {URL} url */
function fileName(url) {
  const last = url.pathname.split('/').pop() || url.host;
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}

/** @param {number} status @param {URL} url @param {string} name */
function statusRefusal(status, url, name) {
  const missing = status === 404 || status === 410;
  const denied = status === 401 || status === 403;
  const cause = missing ? 'has no file' : denied ? 'does not give everyone' : 'could not send';
  const message = `${url.host} ${cause} ${name} (HTTP ${status}).`;
  return refusal('download-status', message, { url: missing ? undefined : url.href });
}

/** The browser does not say why a request failed, so the cause is inferred. @param {URL} url @param {string} name */
function networkRefusal(url, name) {
  const page = globalThis.location;
  if (globalThis.navigator?.onLine === false) {
    return refusal('download-offline', `${name} could not be downloaded: this device is offline.`);
  }
  if (url.origin === page?.origin) {
    return refusal(
      'download-failed',
      `${name} could not be downloaded: ${url.host} did not answer.`,
      { url: url.href },
    );
  }
  const mixed = page?.protocol === 'https:' && url.protocol === 'http:';
  const cause = mixed
    ? 'a secure page may not read an http address'
    : `most likely ${url.host} does not let other sites read it (CORS), or it is down`;
  const message = `${name} could not be downloaded: ${cause}. Download it yourself, then open the file.`;
  return refusal(mixed ? 'download-insecure' : 'download-blocked', message, { url: url.href });
}
