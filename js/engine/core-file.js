// Which build of the core this host needs, and compiling it.
import { request } from '../common/early-requests.js';

// A module of one function, `i8x16.splat(0)`, that is valid only where SIMD is.
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15,
  11,
];

/** Asynchronous because in dist/lib/ each address is a module of its own, loaded on demand. */
export async function coreUrl() {
  return WebAssembly.validate(Uint8Array.from(SIMD_PROBE))
    ? new URL('../../dist/wasm/dotclock.wasm', import.meta.url)
    : new URL('../../dist/wasm/dotclock-scalar.wasm', import.meta.url);
}

/** @param {URL} url of a WebAssembly module */
export async function compileFile(url) {
  // Only Node and its kin have a dirname. The build removes this branch from bundles.
  if (import.meta.dirname) {
    return WebAssembly.compile(await (await import('node:fs/promises')).readFile(url));
  }
  const response = await request(url, 'same-origin');
  if (!response.ok) throw new Error(`status ${response.status} for ${url}`);
  // Streaming is refused under any other type, and not every host knows this one.
  return response.headers.get('content-type') === 'application/wasm' && url.protocol !== 'data:'
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
