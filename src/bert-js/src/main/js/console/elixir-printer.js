import { Atom, BitString, ImproperList, Tuple } from '../bert.js';
import { printTerm, readableText } from './erlang-printer.js';
import { bracket, quote } from './layout.js';

/**
 * Returns the Elixir text of a term that was decoded in lossless mode.
 * @param {unknown} term
 * @returns {string}
 */
export function printElixir(term) {
  if (term instanceof Atom) {
    const { name } = term;
    return /^(nil|true|false)$/.test(name) ? name : `:${/^[a-z_][\w@]*[?!]?$/i.test(name) ? name : printString(name)}`;
  }
  if (term instanceof Uint8Array) {
    const text = readableText(term);
    return text === undefined ? printTerm(term) : printString(text);
  }
  if (term instanceof BitString) {
    return printTerm(term).replace(':', '::');
  }
  if (Array.isArray(term)) {
    const [open, close] = term instanceof Tuple ? '{}' : '[]';
    return bracket(open, term.map(printElixir), close);
  }
  if (term instanceof ImproperList) {
    return `[${term.elements.map(printElixir).join(', ')} | ${printElixir(term.tail)}]`;
  }
  if (term instanceof Map) {
    const named = [...term.keys()].every((key) => key instanceof Atom && /^[a-z_]\w*$/.test(key.name));
    const pairs = [...term].map(
      ([key, value]) => `${named ? `${key}:` : `${printElixir(key)} =>`} ${printElixir(value)}`,
    );
    return bracket('%{', pairs, '}');
  }
  return printTerm(term);
}

/** @param {string} text */
export function printString(text) {
  return quote(text, '"', 'u').replaceAll('#{', '\\#{');
}
