// Building the DOM node by node, which also works under Trusted Types.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * Makes an element. Strings become text, never markup, so names from files are safe in it.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} [props] a name that is not a property of the element sets an attribute
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, props = {}, ...children) {
  const element = document.createElement(tag);
  fill(element, ...children);
  for (const [name, value] of Object.entries(props)) {
    if (value === undefined) continue;
    if (name in element) Object.assign(element, { [name]: value });
    else element.setAttribute(name, String(value));
  }
  return element;
}

/**
 * Replaces an element's children, leaving out the absent ones.
 * @param {Element} element
 * @param {...(Child | Child[])} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat().flatMap((child) => child || []));
}

/**
 * Adds a style sheet. An adopted sheet needs no allowance in a Content-Security-Policy.
 * @param {string} css
 * @param {Document | ShadowRoot} [root]
 */
export function addStyles(css, root = document) {
  if (!root.adoptedStyleSheets) {
    return (root instanceof Document ? root.head : root).append(h('style', {}, css));
  }
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}
