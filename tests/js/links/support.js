import { deflateRawSync } from 'node:zlib';
import { crc32 } from '../../../js/common/bytes.js';
import { loadCore } from '../../../js/engine/core.js';

// A link's state is packed with the core's power-on noise.
await loadCore();

export const PAGE = 'https://example.org/play/';

/** A link around any packed bytes, made from the specification and not by the page's encoder. */
export function linkAround(packed) {
  const data = Buffer.from(packed).toString('base64url');
  const checksum = crc32(Buffer.from(data)).toString(16).padStart(8, '0');
  return `${PAGE}#play=1.${data.length}.${data}.${checksum}`;
}

/** A link with any header, be it an object or the text of one. */
export function forgeLink(header, ...parts) {
  const json = Buffer.from(typeof header === 'string' ? header : JSON.stringify(header));
  const size = Uint8Array.of(json.length, json.length >> 8);
  return linkAround(deflateRawSync(Buffer.concat([size, json, ...parts])));
}
