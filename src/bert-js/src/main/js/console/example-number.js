import { hasRule, rulesOf } from './schema.js';

/** @import { Type } from './schema.js' */

export const NUMBER_RULES =
  'Min Max DecimalMin DecimalMax Range Digits Positive PositiveOrZero Negative NegativeOrZero'.split(' ');

/** Bounds are counted in units of this many decimal places, since a float would round those of a long. */
const PLACES = 40;

const ONE = 10n ** BigInt(PLACES);

const LONGEST = 2n ** 63n - 1n;

/**
 * Returns the digits of a number that meets a type's constraints, if there is one.
 * @param {Type} type
 * @param {boolean} whole
 * @param {number} index which of several different examples
 */
export function exampleNumber(type, whole, index) {
  const { lows, highs } = boundsOf(type);
  const most = Math.min(whole ? 0 : PLACES, ...rulesOf(type, 'Digits').map(({ fraction }) => fraction));
  for (let places = Math.min(1, most); places <= most; places++) {
    const step = 10n ** BigInt(PLACES - places);
    const low = lows.map((bound) => -floor(-bound, step));
    const high = highs.map((bound) => floor(bound, step));
    const usual = floor((3n * ONE) / 2n, step);
    const raised = low.reduce((a, b) => (a > b ? a : b), usual);
    const nearest = high.reduce((a, b) => (a < b ? a : b), raised);
    const next = nearest + BigInt(index);
    const passed = high.filter((bound) => bound < next);
    const value = passed.length > 0 ? passed.reduce((a, b) => (a < b ? a : b)) - BigInt(index) : next;
    if (low.every((bound) => bound <= value)) {
      const digits = String(value < 0n ? -value : value).padStart(places + 1, '0');
      return (value < 0n ? '-' : '') + (places > 0 ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits);
    }
  }
  return undefined;
}

/** @param {Type} type */
function boundsOf(type) {
  const ranges = rulesOf(type, 'Range');
  // A Range is composed of a Min and a Max, whose values it replaces.
  const lows = rulesOf(type, 'Min', 'DecimalMin')
    .filter(({ value }) => ranges.length === 0 || value !== 0)
    .map(({ value, inclusive }) => unitsOf(value) + BigInt(inclusive === false));
  const highs = rulesOf(type, 'Max', 'DecimalMax').map(
    ({ value, inclusive }) => unitsOf(value) - BigInt(inclusive === false),
  );
  for (const { min = 0, max = LONGEST } of ranges) {
    lows.push(unitsOf(min));
    highs.push(unitsOf(max));
  }
  if (hasRule(type, 'Positive', 'PositiveOrZero')) {
    lows.push(BigInt(hasRule(type, 'Positive')));
  }
  if (hasRule(type, 'Negative', 'NegativeOrZero')) {
    highs.push(-BigInt(hasRule(type, 'Negative')));
  }
  const limits = rulesOf(type, 'Digits').map(({ integer }) => 10n ** BigInt(Math.min(integer, PLACES)) * ONE - 1n);
  return { lows: [...lows, ...limits.map((limit) => -limit)], highs: [...highs, ...limits] };
}

/** @param {unknown} decimal as BigDecimal reads it */
function unitsOf(decimal) {
  const [, sign = '', whole = '', fraction = '', exponent = '0'] =
    /^([-+]?)(\d*)\.?(\d*)(?:e([-+]?\d{1,3}))?$/i.exec(String(decimal)) ?? [];
  const shift = BigInt(PLACES + Number(exponent) - fraction.length);
  const digits = BigInt(`${sign}0${whole}${fraction}`);
  return shift < 0n ? digits / 10n ** -shift : digits * 10n ** shift;
}

/**
 * Divides, and unlike `/` rounds down.
 * @param {bigint} units
 * @param {bigint} step
 */
function floor(units, step) {
  return units / step - BigInt(units % step < 0n);
}
