// An invitation's secret. It stands in a link's fragment, which browsers send to no server.
import { toBase64 } from '../common/bytes.js';

/** 144 random bits, as 24 characters that need no escaping in an address. */
export const newSecret = () =>
  toBase64(crypto.getRandomValues(new Uint8Array(18)))
    .replaceAll('+', '-')
    .replaceAll('/', '_');

/** @param {unknown} text @returns {text is string} */
export const isSecret = (text) => typeof text === 'string' && /^[\w-]{24}$/.test(text);
