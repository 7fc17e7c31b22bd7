// The format of the `layout` setting: where the user has put the on-screen controls.

/**
 * @typedef {object} Placement
 * @property {number} [x] Of the control's centre, as a part of the player's width.
 * @property {number} [y] As a part of its height.
 * @property {number} [size] 1 is the usual size.
 *
 * @typedef {object} Arrangement
 * @property {number} [opacity]
 * @property {Record<string, Placement>} [buttons] By `data-button`. Others stay in their usual place.
 *
 * @typedef {object} Layout
 * @property {1} version
 * @property {boolean} [leftHanded] Swaps the two sides.
 * @property {string[]} [extras] Of EXTRA_BUTTONS.
 * @property {Arrangement} [portrait]
 * @property {Arrangement} [landscape]
 */

export const LAYOUT_VERSION = 1;
export const EXTRA_BUTTONS = ['turbo-a', 'turbo-b', 'save-state', 'load-state', 'a+b+start+select'];
const BUTTONS = ['dpad', 'a', 'b', 'start', 'select', 'rewind', 'fast-forward', ...EXTRA_BUTTONS];
export const SIZES = { min: 0.5, max: 2 };
export const OPACITIES = { min: 0.1, max: 1 };

/** Gives what is wrong with the value at `path`, if anything. @typedef {(value: any, path: string) => string | undefined} Rule */

/** @type {(range: { min: number, max: number }) => Rule} */
const within =
  ({ min, max }) =>
  (value, path) =>
    typeof value === 'number' && value >= min && value <= max
      ? undefined
      : `${path} must be ${min} to ${max}`;

/** @type {(choices: unknown[]) => Rule} */
const oneOf = (choices) => (value, path) =>
  choices.includes(value) ? undefined : `${path} must be ${choices.join(' or ')}`;

/** @type {(rule: Rule) => Rule} */
const listOf = (rule) => (value, path) =>
  Array.isArray(value)
    ? Array.from(value, (item, i) => rule(item, `${path}[${i}]`)).find(Boolean)
    : `${path} must be a list`;

/** @type {(rules: Record<string, Rule>) => Rule} */
const object = (rules) => (value, path) =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.keys(value)
        .map((name) =>
          Object.hasOwn(rules, name)
            ? rules[name](value[name], `${path}.${name}`)
            : `${path}.${name} is unknown`,
        )
        .find(Boolean)
    : `${path} must be an object`;

const part = within({ min: 0, max: 1 });
const placement = object({ x: part, y: part, size: within(SIZES) });
const arrangement = object({
  opacity: within(OPACITIES),
  buttons: object(Object.fromEntries(BUTTONS.map((name) => [name, placement]))),
});
const version = oneOf([LAYOUT_VERSION]);
const layout = object({
  version,
  leftHanded: oneOf([true, false]),
  extras: listOf(oneOf(EXTRA_BUTTONS)),
  portrait: arrangement,
  landscape: arrangement,
});

/** Why this is no layout; undefined if it is one. Null is the usual layout. @param {any} value */
export function layoutProblem(value) {
  if (value === null) return undefined;
  // The version comes first, since a later one may have anything in it.
  return (
    (typeof value === 'object' && version(value.version, 'layout.version')) ||
    layout(value, 'layout')
  );
}
