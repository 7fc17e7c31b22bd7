// Numbers and places, as the debugger writes them.
import { hex } from '../../common/hex.js';

/** @import { Place } from '../../debug/index.js' */

/** Such as `C0A0` or `02:4000`. @param {Pick<Place, 'address' | 'bank'>} place */
export function addressText({ address, bank }) {
  if (bank === 'palette') return `palette byte ${address}`;
  if (bank === 'boot') return `BOOT:${hex(address, 4)}`;
  return bank ? `${hex(bank)}:${hex(address, 4)}` : hex(address, 4);
}

/** Text that finds a place again: by its name if it has one, which lasts through a rebuild.
 * @param {Place} place */
export const locationOf = ({ symbol, address, bank }) =>
  symbol ??
  (typeof bank === 'number' ? `${hex(bank)}:${hex(address, 4)}` : addressText({ address, bank }));

/** @param {Place} place */
export const placeText = (place) =>
  place.symbol ? `${place.symbol} (${addressText(place)})` : addressText(place);

/** @param {Place} place of an instruction */
export const codeText = (place) =>
  place.source ? `${place.source.file}:${place.source.line}` : (place.symbol ?? addressText(place));

/** @param {number} share from 0 to 1 */
export const percent = (share) => `${(share * 100).toFixed(1)}%`;
