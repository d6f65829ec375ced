// The only ways in which a server's text enters generated code.

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** What ends a line, moves a cursor or reorders the text around it. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** @param {unknown} text */
export function printable(text) {
  return String(text).replace(INVISIBLE, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

/**
 * Spells a scalar, or arrays of them.
 * @param {unknown} value
 * @returns {string}
 */
export function literal(value) {
  if (Array.isArray(value)) {
    return `[${value.map(literal).join(', ')}]`;
  }
  if (typeof value === 'bigint') {
    return `${value}n`;
  }
  return value === null || value === undefined || typeof value === 'number' || typeof value === 'boolean'
    ? String(value)
    : `'${printable(String(value).replace(/['\\]/g, '\\$&'))}'`;
}

/**
 * Spells the name of a member of an interface or an object.
 * @param {string} name
 */
export function key(name) {
  if (name === '__proto__') {
    return `[${literal(name)}]`;
  }
  return IDENTIFIER.test(name) && name !== 'new' ? name : literal(name);
}

/**
 * Makes an identifier that is not taken, and takes it.
 * @param {string} name
 * @param {Set<string>} taken
 */
export function identifier(name, taken) {
  let result = String(name)
    .replace(/[^\w$]/g, '_')
    .replace(/^(?=\d|$)/, '_');
  while (taken.has(result)) {
    result += '_';
  }
  taken.add(result);
  return result;
}

/**
 * @param {unknown[]} paragraphs of which the empty ones are left out
 * @param {string} indent
 * @returns {string[]} the lines of a documentation comment, if there is anything to say
 */
export function comment(paragraphs, indent = '') {
  const lines = paragraphs
    .filter(Boolean)
    .flatMap((paragraph) => String(paragraph).trim().split(/\r?\n/))
    // Compilers and bundlers obey words such as @ts-ignore and @preserve.
    .map((line) => printable(line.replaceAll('\t', ' ').trimEnd()).replaceAll('*/', '*\\/').replace(/\B@/g, '&#64;'));
  if (lines.length <= 1) {
    return lines.map((line) => `${indent}/** ${line} */`);
  }
  return [`${indent}/**`, ...lines.map((line) => `${indent} * ${line}`.trimEnd()), `${indent} */`];
}
