// Asks for the core and the game while the player's scripts are still on their way.
import { requestEarly } from '../common/early-requests.js';
import { coreUrl } from '../engine/core-file.js';
import { credentialsFor, resolveAddress } from '../player/rom/address.js';

export const requestCore = () => coreUrl().then((url) => requestEarly(url, 'same-origin'));

/** @param {(string | null | undefined)[]} addresses @param {boolean} byAuthor */
export function requestGame(addresses, byAuthor) {
  for (const address of addresses) {
    try {
      if (address) requestEarly(resolveAddress(address), credentialsFor(byAuthor));
    } catch {
      // The player reads it by itself, or says what is wrong with it.
    }
  }
}
