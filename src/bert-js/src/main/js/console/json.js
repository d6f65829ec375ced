import { Atom, Float, Opaque } from '../bert.js';
import { fromLiteral } from '../complex.js';
import { fromUtf8 } from '../text.js';
import { printTerm } from './erlang-printer.js';
import { bracket } from './layout.js';

/**
 * Reads JSON values between commas. A number keeps what its spelling says: all its digits, and whether it is a float.
 * @param {string} text
 * @returns {unknown[]}
 * @throws {SyntaxError}
 */
export function parseJsonValues(text) {
  return JSON.parse(`[${text.trim()}]`, reviveNumber);
}

/**
 * @param {string} _key
 * @param {unknown} value
 * @param {{ source: string }} [context] missing in older browsers
 */
function reviveNumber(_key, value, context) {
  if (typeof value !== 'number') {
    return value;
  }
  if (/[.e]/i.test(context?.source ?? '')) {
    return new Float(value);
  }
  if (!Number.isInteger(value) || Number.isSafeInteger(value)) {
    return context && !Number.isFinite(value) ? BigInt(context.source) : value;
  }
  if (!context) {
    throw new SyntaxError('This browser rounds large integers in JSON; use Erlang syntax');
  }
  return BigInt(context.source);
}

/**
 * Returns a decoded value as JSON: atoms as strings, tuples and bytes as arrays, a Map as an array of pairs.
 * @param {unknown} value
 * @returns {string}
 */
export function printJson(value) {
  if (typeof value === 'bigint') {
    return String(value);
  }
  if (value instanceof RegExp || value instanceof Opaque) {
    return JSON.stringify(value instanceof Opaque ? printTerm(value) : String(value));
  }
  if (Array.isArray(value) || value instanceof Uint8Array || value instanceof Map) {
    return bracket('[', [...value].map(printJson), ']');
  }
  if (!(value instanceof Object) || value instanceof Atom || value instanceof Float || value instanceof Date) {
    return JSON.stringify(value);
  }
  return bracket(
    '{',
    Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}: ${printJson(member)}`),
    '}',
  );
}

/**
 * Returns a term without tuples as JSON, in which floats stay floats and atoms and binaries become strings.
 * @param {unknown} term decoded in lossless mode
 * @returns {string}
 */
export function printJsonTerm(term) {
  if (term instanceof Map) {
    return bracket(
      '{',
      [...term].map(
        ([key, member]) => `${printJsonTerm(key instanceof Atom ? key.name : key)}: ${printJsonTerm(member)}`,
      ),
      '}',
    );
  }
  if (Array.isArray(term)) {
    return bracket('[', term.map(printJsonTerm), ']');
  }
  if (term instanceof Float) {
    return printTerm(term);
  }
  return printJson(term instanceof Uint8Array ? fromUtf8(term) : term instanceof Atom ? fromLiteral(term) : term);
}
