/** A number in upper-case hex, with no prefix. @param {number} value */
export const hex = (value, digits = 2) => value.toString(16).toUpperCase().padStart(digits, '0');
