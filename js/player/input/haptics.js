import { optional } from '../../common/optional.js';

/** @param {number} milliseconds */
export function vibrate(milliseconds) {
  // Before the first tap, the browser would refuse and log an error.
  optional(
    () => navigator.userActivation?.hasBeenActive !== false && navigator.vibrate(milliseconds),
  );
}
