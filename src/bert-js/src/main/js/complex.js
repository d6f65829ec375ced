import { Atom, atom, isList, Tuple, tuple } from './terms.js';

const [BERT, NIL, TRUE, FALSE] = ['bert', 'nil', 'true', 'false'].map(atom);

/** The flags of a RegExp that change what it matches, by the names of Erlang's `re` module. */
const REGEX_FLAGS = new Map([
  [atom('caseless'), 'i'],
  [atom('multiline'), 'm'],
  [atom('dotall'), 's'],
  [atom('unicode'), 'u'],
]);

/** @param {Date} date */
export function timeTuple(date) {
  const millis = date.getTime();
  if (Number.isNaN(millis)) {
    throw new RangeError('Cannot encode an invalid Date');
  }
  const seconds = Math.floor(millis / 1e3);
  const megaseconds = Math.floor(seconds / 1e6);
  return tuple(BERT, atom('time'), megaseconds, seconds - megaseconds * 1e6, (millis - seconds * 1e3) * 1e3);
}

/** @param {RegExp} regex */
export function regexTuple({ source, flags }) {
  if (/[vy]/.test(flags)) {
    throw new TypeError('Cannot encode a RegExp with the flag v or y');
  }
  const options = [...REGEX_FLAGS].filter(([, flag]) => flags.includes(flag)).map(([option]) => option);
  return tuple(BERT, atom('regex'), source, options);
}

/**
 * Returns the value that one of BERT's complex types stands for. Any other tuple, or one that JavaScript has no
 * value for, stays as it is.
 * @param {Tuple} term
 * @returns {unknown}
 */
export function fromComplex(term) {
  if (term[0] !== BERT) {
    return term;
  }
  const [, type, ...fields] = term;
  if (fields.length === 0) {
    return type === null || typeof type === 'boolean' ? type : term;
  }
  switch (type instanceof Atom && `${type}/${fields.length}`) {
    case 'dict/1':
      return fromDict(fields[0]) ?? term;
    case 'time/3':
      return fromTime(fields) ?? term;
    case 'regex/2':
      return fromRegex(fields[0], fields[1]) ?? term;
    case 'string/2':
      return fields[0] === atom('UTF-8') && typeof fields[1] === 'string' ? fields[1] : term;
    default:
      return term;
  }
}

/**
 * Returns JavaScript's own value for `nil`, `true` and `false`, and any other atom as it is.
 * @param {Atom} term
 */
export function fromLiteral(term) {
  return term === NIL ? null : term === TRUE || (term !== FALSE && term);
}

/**
 * Returns a plain object, if the keys are atoms or text with distinct names.
 * @param {unknown[]} keys
 * @param {unknown[]} values
 */
export function toObject(keys, values) {
  /** @type {Record<string, unknown>} */
  const object = {};
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    const name = key instanceof Atom ? key.name : typeof key === 'boolean' ? String(key) : (key ?? 'nil');
    if (typeof name !== 'string') {
      return undefined;
    }
    if (!(name in object)) {
      object[name] = values[i];
    } else if (Object.hasOwn(object, name)) {
      return undefined;
    } else {
      // Assigning would reach what is inherited, such as the setter of __proto__.
      Object.defineProperty(object, name, { value: values[i], enumerable: true, writable: true, configurable: true });
    }
  }
  return object;
}

/** @param {unknown} pairs */
function fromDict(pairs) {
  if (!isList(pairs) || !pairs.every((pair) => pair instanceof Tuple && pair.length === 2)) {
    return undefined;
  }
  const entries = new Map(pairs);
  const keys = [...entries.keys()];
  // A Map drops a repeated key, and turns -0 into 0.
  const intact = pairs.every(([key], i) => Object.is(key, keys[i]));
  return intact ? (toObject(keys, [...entries.values()]) ?? entries) : undefined;
}

/** @param {any[]} fields */
function fromTime(fields) {
  const [megaseconds, seconds, micros] = fields;
  const millis = fields.every(Number.isInteger) ? megaseconds * 1e9 + seconds * 1e3 + Math.floor(micros / 1e3) : NaN;
  const date = new Date(millis);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/**
 * @param {unknown} source
 * @param {unknown} options a list, or from Python a tuple
 */
function fromRegex(source, options) {
  if (typeof source !== 'string' || !Array.isArray(options) || !options.every((option) => REGEX_FLAGS.has(option))) {
    return undefined;
  }
  try {
    return new RegExp(source, options.map((option) => REGEX_FLAGS.get(option)).join(''));
  } catch {
    return undefined;
  }
}
