import { optional } from '../../common/optional.js';
import { inputsOf } from './matcher.js';

/** @type {Record<string, string>} */
const SYMBOLS = { ArrowUp: '↑', ArrowDown: '↓', ArrowLeft: '←', ArrowRight: '→' };

/**
 * A function that names a key or combination as it is printed on this keyboard, where the browser
 * tells, and else as on a US one.
 * @returns {Promise<(binding: string) => string>}
 */
export async function keyNamer() {
  // The layout is refused to a cross-origin frame.
  /** @type {Map<string, string> | undefined} */
  const layout = await optional(() => /** @type {any} */ (navigator).keyboard.getLayoutMap());
  const nameOf = (/** @type {string} */ code) =>
    SYMBOLS[code] ??
    (code.startsWith('Digit') ? undefined : layout?.get(code)?.toUpperCase()) ??
    code
      .replace(/^(Key|Digit)/, '')
      .replace(/^(.+)(Left|Right)$/, '$2$1')
      .replace(/([a-z])([A-Z\d])/g, '$1 $2');
  return (binding) => inputsOf(binding).map(nameOf).join(' + ');
}
