// Keeps one whole version of the site for use offline.
//
// A version is cached all or nothing, each file checked against its hash. A new one waits until no
// page runs the old one, so a game is never interrupted and never fetches a part of another version.

/** Written in by the build: each file's path and integrity hash. @type {Record<string, string>} */
// @ts-expect-error
const files = SITE_FILES;
/** The DOM's types, which the rest of js/ needs, exclude a worker's. @type {any} */
const worker = self;

/** Several sites may share an origin, and each may drop only its own caches. */
const PREFIX = `dotclock ${worker.registration.scope} `;

/** Few people open the debugger, so its files are cached only once they have been asked for. */
const isOptional = (/** @type {string} */ path) => path.startsWith('assets/debugger-');
const required = Object.keys(files).filter((path) => !isOptional(path));

const cacheName = crypto.subtle
  .digest('SHA-256', new TextEncoder().encode(JSON.stringify(files)))
  .then((digest) => PREFIX + new BigUint64Array(digest)[0].toString(36));

/** @param {string} path */
async function fetchChecked(path) {
  const response = await fetch(path.split('/').map(encodeURIComponent).join('/'), {
    cache: 'no-cache',
    integrity: files[path],
  });
  // A copy, because a response that was redirected may not answer a navigation.
  return new Response(await response.blob(), response);
}

const addressOf = (/** @type {string} */ path) => `./${encodeURIComponent(path)}`;

async function isWhole() {
  const name = await cacheName;
  const kept = (await caches.has(name)) ? await (await caches.open(name)).keys() : [];
  const urls = new Set(kept.map(({ url }) => url));
  return required.every((path) => urls.has(new URL(addressOf(path), location.href).href));
}

async function install() {
  const responses = await Promise.all(required.map(fetchChecked));
  const cache = await caches.open(await cacheName);
  await Promise.all(required.map((path, i) => cache.put(addressOf(path), responses[i])));
}

/** @param {string} path */
async function fetchAndKeep(path) {
  const response = await fetchChecked(path);
  const copy = response.clone();
  const keep = async () => (await caches.open(await cacheName)).put(addressOf(path), copy);
  await keep().catch(() => {});
  return response;
}

/** @type {Promise<void> | undefined} */
let refilling;

/** Any app on the origin can delete the cache. If the network fails now, the next visit tries again. */
function refill() {
  refilling ??= isWhole()
    .then((whole) => (whole ? undefined : install()))
    .catch(() => {})
    .finally(() => {
      refilling = undefined;
    });
  return refilling;
}

async function activate() {
  for (const name of await caches.keys()) {
    if (name.startsWith(PREFIX) && name !== (await cacheName)) await caches.delete(name);
  }
  await worker.clients.claim();
}

/** The file of the site that `address` names, if any. @param {string} address */
function pathOf(address) {
  const { scope } = worker.registration;
  if (!address.startsWith(scope)) return undefined;
  const path = address.slice(scope.length).replace(/[?#].*/s, '') || 'index.html';
  return Object.keys(files).find((name) => name === path || encodeURI(name) === path);
}

/** Takes over for the page that asks, unless another still runs the old version. @param {MessagePort} port */
async function takeOver(port) {
  /** @type {Array<{ url: string }>} */
  const pages = await worker.clients.matchAll({ includeUncontrolled: true });
  const alone = pages.filter(({ url }) => url.startsWith(worker.registration.scope)).length <= 1;
  port.postMessage(alone);
  if (alone) await worker.skipWaiting();
}

/** @type {Record<string, (event: any) => void>} */
const handlers = {
  install: (event) => event.waitUntil(install()),
  activate: (event) => event.waitUntil(activate()),
  message(event) {
    if (event.data === 'take-over') event.waitUntil(takeOver(event.ports[0]));
    if (event.data === 'refill') event.waitUntil(refill());
  },
  fetch(event) {
    const path = event.request.method === 'GET' && pathOf(event.request.url);
    if (!path) return;
    const cached = cacheName.then((name) => caches.match(addressOf(path), { cacheName: name }));
    // A required file is missing only if the caches were cleared under us.
    // The network's newest beats a page that never opens.
    const fetchIt = () => (isOptional(path) ? fetchAndKeep(path) : fetch(event.request));
    event.respondWith(cached.catch(() => undefined).then((hit) => hit ?? fetchIt()));
  },
};
for (const [type, handler] of Object.entries(handlers)) worker.addEventListener(type, handler);

export {};
