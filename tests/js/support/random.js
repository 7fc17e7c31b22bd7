/** A stand-in for Math.random() that repeats. Uses nothing outside itself, so it runs in a page. */
export function seededRandom(seed) {
  return () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
}
