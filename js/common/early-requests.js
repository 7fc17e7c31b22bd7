// Requests that js/start/ makes while the other scripts are still downloading. Those are another
// bundle, so the requests are handed over through a global.

/** @typedef {{ response: Promise<Response>, controller: AbortController }} Pending */

const GLOBAL = Symbol.for('dotclock.earlyRequests');

/** @returns {Map<string, Pending>} */
function pending() {
  const scope = /** @type {any} */ (globalThis);
  scope[GLOBAL] ??= new Map();
  return scope[GLOBAL];
}

/** @param {URL} url @param {RequestCredentials} credentials */
export function requestEarly(url, credentials) {
  const key = `${credentials} ${url}`;
  if (pending().has(key)) return;
  const controller = new AbortController();
  const response = fetch(url, { credentials, signal: controller.signal });
  // Whoever takes the request reports its failure.
  response.catch(() => {});
  pending().set(key, { response, controller });
}

/**
 * `fetch`, answered once by an early request for the same address with the same credentials.
 * @param {URL} url @param {RequestCredentials} credentials @param {AbortSignal} [signal]
 */
export function request(url, credentials, signal) {
  const key = `${credentials} ${url}`;
  const early = pending().get(key);
  if (!early) return fetch(url, { credentials, signal });
  pending().delete(key);
  signal?.addEventListener('abort', () => early.controller.abort());
  return early.response;
}
