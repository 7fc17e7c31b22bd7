/**
 * An error with a stable code, and a message that names the cause in a user's words.
 * `url` is set where downloading a file by hand, and then opening it, may work.
 * @typedef {Error & { code: string, url?: string }} Refusal
 */

/**
 * @param {string} code
 * @param {string} message
 * @param {{ cause?: unknown, url?: string }} [details]
 * @returns {Refusal}
 */
export const refusal = (code, message, details) =>
  Object.assign(new Error(message, details), { code }, details?.url && { url: details.url });
