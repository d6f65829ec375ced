import { Atom, BitString, Float, ImproperList, Opaque, Tuple } from '../bert.js';
import { fromUtf8 } from '../text.js';
import { toHex } from './bytes.js';
import { bracket, quote } from './layout.js';

const RESERVED_WORDS = new Set(
  `after and andalso band begin bnot bor bsl bsr bxor case catch cond div else end fun if let maybe not of or orelse
  receive rem try when xor`.split(/\s+/),
);

/** Shorter lists of integers are more often numbers than text. */
const SHORTEST_STRING = 3;

/**
 * Returns the Erlang text of a term that was decoded in lossless mode.
 * @param {unknown} term
 * @returns {string}
 */
export function printTerm(term) {
  if (term instanceof Atom) {
    return /^[a-z][\w@]*$/.test(term.name) && !RESERVED_WORDS.has(term.name) ? term.name : quote(term.name, "'", 'x');
  }
  if (term instanceof Float) {
    const text = Object.is(term.value, -0) ? '-0' : String(term.value).replace('+', '');
    return text.replace(/^(-?\d+)(?=e|$)/, '$1.0');
  }
  if (term instanceof Uint8Array) {
    return printBinary(term);
  }
  if (term instanceof BitString) {
    const last = term.bytes[term.bytes.length - 1] >> (8 - term.bits);
    return bracket('<<', [...Array.from(term.bytes.subarray(0, -1), String), `${last}:${term.bits}`], '>>');
  }
  if (term instanceof Tuple) {
    return bracket('{', term.map(printTerm), '}');
  }
  if (Array.isArray(term)) {
    const isString =
      term.length >= SHORTEST_STRING && term.every((code) => Number.isInteger(code) && code >= 32 && code < 127);
    return isString
      ? quote(term.map((code) => String.fromCharCode(code)).join(''), '"', 'x')
      : bracket('[', term.map(printTerm), ']');
  }
  if (term instanceof ImproperList) {
    const items = term.elements.map(printTerm);
    return bracket('[', [...items.slice(0, -1), `${items.at(-1)} | ${printTerm(term.tail)}`], ']');
  }
  if (term instanceof Map) {
    return bracket(
      '#{',
      [...term].map((pair) => pair.map(printTerm).join(' => ')),
      '}',
    );
  }
  if (term instanceof Opaque) {
    return `#${term.kind[0].toUpperCase()}${term.kind.slice(1)}<${toHex(term.bytes).join('')}>`;
  }
  return String(term);
}

/** @param {Uint8Array} bytes */
function printBinary(bytes) {
  const text = readableText(bytes);
  if (!text) {
    return bracket('<<', Array.from(bytes, String), '>>');
  }
  return `<<${quote(text, '"', 'x')}${text.length < bytes.length ? '/utf8' : ''}>>`;
}

/**
 * Returns the text of a binary, unless it is better shown as numbers.
 * @param {Uint8Array} bytes
 */
export function readableText(bytes) {
  const text = fromUtf8(bytes);
  return text === undefined || /(?![\t\n\r])\p{Cc}/u.test(text) ? undefined : text;
}
