/** Why the player cannot run in this browser, and what to do. Undefined if it can. */
export function missingSupport() {
  // Of all that the player needs, browsers added this last.
  if (typeof AbortSignal === 'undefined' || !AbortSignal.prototype.throwIfAborted) {
    return 'This browser is too old to play here. Update it to Safari 15.4, Chrome 100, Firefox 100 or later.';
  }
  if (typeof WebAssembly === 'undefined') {
    return 'Playing needs WebAssembly, which is switched off. Allow it for this site: on an Apple device, exclude the site from Lockdown Mode.';
  }
}
