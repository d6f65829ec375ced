import { decode, encode } from '../bert.js';
import { parseTerms } from './erlang-parser.js';
import { printTerm } from './erlang-printer.js';
import { parseJsonValues, printJsonTerm } from './json.js';

/**
 * @param {string} text
 * @param {string} syntax `erlang` or `json`
 * @throws {SyntaxError}
 */
export function parseArguments(text, syntax) {
  return (syntax === 'json' ? parseJsonValues : parseTerms)(text);
}

/**
 * @param {unknown[]} args
 * @param {string} syntax `erlang` or `json`
 */
export function printArguments(args, syntax) {
  const texts = toTerms(args).map(syntax === 'json' ? printJsonTerm : printTerm);
  return texts.join(texts.join(', ').length > 76 ? ',\n' : ', ');
}

/**
 * Returns values as the terms that they are sent as.
 * @param {unknown[]} values
 * @returns {unknown[]}
 */
export function toTerms(values) {
  return decode(encode(values), { lossless: true });
}
