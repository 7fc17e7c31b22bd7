// Which addresses a game may come from, and which of them get cookies.
import { refusal } from '../../common/refusal.js';

/**
 * The address to fetch: absolute, http or https, and the raw file for a page on GitHub.
 * @param {string | URL} address
 * @param {string} [base]
 */
export function resolveAddress(address, base = globalThis.document?.baseURI) {
  let url;
  try {
    url = new URL(address, base);
  } catch {
    throw refusal('url-invalid', `"${String(address).slice(0, 100)}" is not a web address.`);
  }
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    throw refusal('url-scheme', `Only http and https addresses can be opened, not ${url.protocol}`);
  }
  url.username = url.password = '';
  const page =
    /^(www\.)?github\.com$/.test(url.host) &&
    /^(\/[^/]+\/[^/]+)\/(?:blob|raw)(\/.+)/.exec(url.pathname);
  return page ? new URL(`https://raw.githubusercontent.com${page[1]}${page[2]}`) : url;
}

/** Whether an address holds its file, or names one in this page's memory. @param {string | URL} address */
export const isLocal = (address) => /^\s*(blob|data):/i.test(String(address));

/**
 * The page's author may name a file behind the site's login. A link comes from anyone, and must not
 * make a request in the visitor's name.
 * @param {boolean} [byAuthor]
 */
export const credentialsFor = (byAuthor) => (byAuthor ? 'same-origin' : 'omit');
