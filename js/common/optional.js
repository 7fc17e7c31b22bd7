/**
 * Uses a browser feature that play does not depend on. It may be missing, throw or reject: a frame's
 * policy, a privacy setting or an extension can each do that.
 * @template T
 * @param {() => T} use called at once, so that it is still within the user's gesture
 * @returns {Promise<Awaited<T> | undefined>} undefined if it failed
 */
export async function optional(use) {
  try {
    return await use();
  } catch {
    return undefined;
  }
}
