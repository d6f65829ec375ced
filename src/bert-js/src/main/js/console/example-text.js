import { exampleNumber, NUMBER_RULES } from './example-number.js';
import { Pattern } from './example-pattern.js';
import { exampleTimeText } from './example-time.js';
import { hasRule, rulesOf, sizeOf } from './schema.js';

/** @import { Type } from './schema.js' */

/** Texts with the right check digits. */
const CHECKED = new Map([
  ['CreditCardNumber', '4111111111111111'],
  ['LuhnCheck', '4111111111111111'],
  ['ISBN', '9780000000002'],
  ['EAN', '9780000000002'],
]);

export const TEXT_RULES = ['Pattern', 'Email', 'URL', 'UUID', 'Mod10Check', ...CHECKED.keys()];

const LONGEST = 10_000;

const ATTEMPTS = 2000;

/**
 * Returns a text that binds and meets a type's constraints, if one is found.
 * @param {Type} type
 * @param {string} name of the parameter or field
 * @param {number} index which of several different examples
 */
export function exampleText(type, name, index) {
  const { min, max } = sizeOf(type);
  const patterns = patternsOf(type);
  if (!patterns || min > LONGEST) {
    return undefined;
  }
  const fits = (/** @type {string} */ text) =>
    text.length >= min &&
    text.length <= max &&
    (text.trim() !== '' || max === 0) &&
    (!hasRule(type, 'Email') || /^[\w+-]+(\.[\w+-]+)*@[a-z\d]+([.-][a-z\d]+)*$/i.test(text)) &&
    patterns.every((pattern) => pattern.matches(text));
  const usual = usualText(type, name, index, min, max);
  if (usual !== undefined && fits(usual)) {
    return usual;
  }
  const found = new Set();
  for (let seed = 0; seed < ATTEMPTS && patterns.length > 0; seed++) {
    const text = patterns[seed % patterns.length].sample(seed, seed % 2 ? Math.max(2 * min, 8) : 3);
    if (fits(text) && found.add(text).size > index) {
      return text;
    }
  }
  return undefined;
}

/** @param {Type} type */
function patternsOf(type) {
  try {
    // A URL is composed of an empty Pattern, whose expression it replaces.
    return rulesOf(type, 'Pattern', 'Email', 'URL')
      .filter(({ regexp = '.*' }) => regexp !== '.*' && regexp !== '')
      .map(({ regexp, flags }) => new Pattern(regexp, flags));
  } catch {
    return undefined;
  }
}

/**
 * @param {Type} type
 * @param {string} name
 * @param {number} index
 * @param {number} min
 * @param {number} max
 */
function usualText(type, name, index, min, max) {
  /** @type {(word: string, before?: string, after?: string) => string} */
  const sized = (word, before = '', after = '') => {
    const end = (index || '') + after;
    const rest = before.length + end.length;
    return before + word.padEnd(min - rest, 'x').slice(0, Math.max(max - rest, 0)) + end;
  };
  const [url] = rulesOf(type, 'URL');
  const checked = type.constraints?.find((constraint) => CHECKED.has(constraint.name));
  if (type.format === 'decimal' || hasRule(type, ...NUMBER_RULES)) {
    return exampleNumber(type, type.format !== 'decimal', index);
  }
  if (type.format === 'uuid' || hasRule(type, 'UUID')) {
    return `123e4567-e89b-42d3-a456-${426614174000 + index}`;
  }
  if (checked) {
    const short = { ISBN_10: '0000000019', EAN8: '00000017' }[/** @type {'EAN8'} */ (checked.attributes?.type)];
    return short ?? CHECKED.get(checked.name);
  }
  if (url) {
    const { protocol = 'https', host = 'example.com', port } = url;
    return sized('', `${protocol}://${host}${port ? `:${port}` : ''}/`);
  }
  if (hasRule(type, 'Email') || (/e_?mail$/i.test(name) && !type.format && max > 15)) {
    return sized('ada', '', max > 12 ? '@example.com' : '@b.c');
  }
  return exampleTimeText(type, index) ?? type.example ?? sized(/(^|_)name$/.test(name) ? 'Ada' : 'text');
}
