import { hasRule } from './schema.js';

/** @import { Type } from './schema.js' */

export const TIME_RULES = ['Past', 'PastOrPresent', 'Future', 'FutureOrPresent'];

/** @type {Map<string | undefined, string>} */
const PATTERNS = new Map([
  ['date', 'yyyy-MM-dd'],
  ['local_time', 'HH:mm:ss'],
  ['local_date_time', "yyyy-MM-dd'T'HH:mm:ss"],
  ['offset_time', 'HH:mm:ssX'],
  ['date_time', "yyyy-MM-dd'T'HH:mm:ssX"],
  ['year_month', 'yyyy-MM'],
  ['month_day', '--MM-dd'],
]);

/**
 * Returns the start of last year, or where the future is asked for the end of the next. So a time of day alone, or a
 * day without its year, lies on the right side of now too.
 * @param {Type} type
 * @param {number} index which of several different examples
 */
export function exampleTime(type, index) {
  const year = new Date().getUTCFullYear();
  return new Date(
    hasRule(type, 'Future', 'FutureOrPresent')
      ? Date.UTC(year + 1, 11, 31 + index, 23, 59, 59)
      : Date.UTC(year - 1, 0, 1 - index),
  );
}

/**
 * Returns a date or a time as text, if the type is one.
 * @param {Type} type
 * @param {number} index
 */
export function exampleTimeText(type, index) {
  const date = exampleTime(type, index);
  return (type.pattern ?? PATTERNS.get(type.format))?.replace(
    /'((?:[^']|'')*)'|([a-z])\2*|[[\]]/gi,
    (run, quoted, letter) => (letter ? fieldOf(date, letter, run.length) : quoted === '' ? "'" : (quoted ?? '')),
  );
}

/**
 * Spells one field of a pattern of Java's DateTimeFormatter, in UTC and English.
 * @param {Date} date
 * @param {string} letter
 * @param {number} width
 */
function fieldOf(date, letter, width) {
  const padded = (/** @type {number} */ number) => String(number).padStart(width, '0');
  const named = (/** @type {string} */ part) =>
    date.toLocaleString('en-US', { timeZone: 'UTC', [part]: width > 3 ? 'long' : 'short' });
  const [year, hour] = [date.getUTCFullYear(), date.getUTCHours()];
  /** @type {[letters: string, text: string][]} */
  const fields = [
    ['yuY', padded(width === 2 ? year % 100 : year)],
    ['ML', width > 2 ? named('month') : padded(date.getUTCMonth() + 1)],
    ['d', padded(date.getUTCDate())],
    ['E', named('weekday')],
    ['H', padded(hour)],
    ['k', padded(hour || 24)],
    ['h', padded(hour % 12 || 12)],
    ['K', padded(hour % 12)],
    ['a', hour < 12 ? 'AM' : 'PM'],
    ['m', padded(date.getUTCMinutes())],
    ['s', padded(date.getUTCSeconds())],
    ['X', 'Z'],
    ['x', ['+00', '+0000', '+00:00', '+0000', '+00:00'][width - 1]],
    ['Z', ['+0000', '+0000', '+0000', 'GMT', 'Z'][width - 1]],
    ['zV', 'UTC'],
    ['O', 'GMT'],
  ];
  return fields.find(([letters]) => letters.includes(letter))?.[1] ?? padded(0);
}
