// How a feature says which messages it accepts. Anything else ends the connection.

/**
 * @typedef {(value: unknown) => boolean} Check
 *
 * @typedef {object} MessageRule
 * @property {Record<string, Check>} [fields] all that it may carry
 * @property {number} [bytes] the most bytes that may come with it; none if absent
 *
 * @typedef {object} Protocol
 * @property {string} name keeps the invitations of different features apart
 * @property {Record<string, MessageRule>} messages by type
 * @property {number} [datagramBytes] the largest datagram; none are accepted if absent
 * @property {Record<string, string>} [reasons] what to tell the user, for each code that either end
 *   may close with. Only the code travels, so the other end never chooses the words.
 */

/** @type {(min: number, max: number) => Check} */
export const integer = (min, max) => (value) =>
  typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max;

/** One line, without the controls that could reverse the text around it.
 * @type {(maxLength: number) => Check} */
export const text = (maxLength) => (value) =>
  typeof value === 'string' && value === toText(value, maxLength);

/** Makes a name pass `text(maxLength)`. @param {string} value @param {number} maxLength */
export const toText = (value, maxLength) =>
  value.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, ' ').slice(0, maxLength);

/** @type {Check} */
export const boolean = (value) => typeof value === 'boolean';

/** @type {(...allowed: unknown[]) => Check} */
export const oneOf =
  (...allowed) =>
  (value) =>
    allowed.includes(value);

/** @type {(check: Check) => Check} */
export const optional = (check) => (value) => value === undefined || check(value);

/** @type {(check: Check, maxLength: number) => Check} */
export const listOf = (check, maxLength) => (value) =>
  Array.isArray(value) && value.length <= maxLength && value.every(check);

/** An object with these fields and no others. @type {(fields: Record<string, Check>) => Check} */
export const record = (fields) => (value) =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  Object.keys(value).every((name) => Object.hasOwn(fields, name)) &&
  Object.entries(fields).every(([name, check]) => check(Reflect.get(value, name)));
