/** @import { Draft } from './composer.js' */

/** Several gateways may share an origin behind a proxy. */
const keyOf = (/** @type {string} */ name) => `${location.pathname}:${name}`;

/**
 * Keeps a value until the tab is closed.
 * @param {string} name
 * @param {unknown} value
 */
export function remember(name, value) {
  try {
    // If the new value does not fit, the old one must not come back in its place.
    sessionStorage.removeItem(keyOf(name));
    sessionStorage.setItem(keyOf(name), JSON.stringify(value));
  } catch {
    // Where storage is blocked or full, the value lasts until the page is left.
  }
}

/**
 * @param {string} name
 * @returns {any} null if there is nothing readable
 */
export function recall(name) {
  try {
    return JSON.parse(sessionStorage.getItem(keyOf(name)) ?? 'null');
  } catch {
    return null;
  }
}

/**
 * Tells a draft from whatever else may have been stored.
 * @param {any} value
 * @returns {value is Draft}
 */
export function isDraft(value) {
  return ['module', 'name', 'syntax', 'text'].every((key) => typeof value?.[key] === 'string');
}

/**
 * Returns the fragment of a link to a draft. Browsers send a fragment to no server.
 * @param {Draft} draft
 */
export function toFragment({ module, name, syntax, text, withheld }) {
  const parts = { module, function: name, syntax, arguments: text, ...(withheld && { withheld: 'true' }) };
  return `#${new URLSearchParams(parts)}`;
}

/**
 * @param {string} fragment
 * @returns {Draft | undefined}
 */
export function fromFragment(fragment) {
  const parts = new URLSearchParams(fragment.slice(1));
  const [module, name, text] = ['module', 'function', 'arguments'].map((key) => parts.get(key) ?? '');
  const syntax = parts.get('syntax') === 'json' ? 'json' : 'erlang';
  return module ? { module, name, syntax, text, withheld: parts.has('withheld') } : undefined;
}
