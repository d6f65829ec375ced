import { toUtf8 } from './text.js';

const MAX_ATOM_LENGTH = 255;

/**
 * The atoms in use. They are held weakly, so that a server cannot fill the table.
 * @type {Map<string, WeakRef<Atom>>}
 */
const atoms = new Map();

const atomSweeper = new FinalizationRegistry((/** @type {string} */ name) => {
  if (!atoms.get(name)?.deref()) {
    atoms.delete(name);
  }
});

/** An atom. There is one object for each name, so atoms compare with `===`. */
export class Atom {
  /** @param {string} name */
  constructor(name) {
    /** @readonly */
    this.name = name;
    const known = atoms.get(name)?.deref();
    if (known) {
      return known;
    }
    if (typeof name !== 'string') {
      throw new TypeError(`The name of an atom must be a string, not ${typeof name}`);
    }
    if (name.length > MAX_ATOM_LENGTH && [...name].length > MAX_ATOM_LENGTH) {
      throw new RangeError(`An atom has at most ${MAX_ATOM_LENGTH} characters`);
    }
    atoms.set(name, new WeakRef(Object.freeze(this)));
    atomSweeper.register(this, name);
  }

  toString() {
    return this.name;
  }

  toJSON() {
    return this.name;
  }
}

/**
 * A tuple: an array that is not encoded as a list.
 * @extends {Array<any>}
 */
export class Tuple extends Array {
  /** What `map`, `slice` and their like give is a plain array. */
  static get [Symbol.species]() {
    return /** @type {ArrayConstructor} */ (Array);
  }
}

/** A number that is encoded as a float even when it is whole. */
export class Float {
  /** @param {number} value */
  constructor(value) {
    /** @readonly */
    this.value = value;
  }

  valueOf() {
    return this.value;
  }

  toString() {
    return String(this.value);
  }

  toJSON() {
    return this.value;
  }
}

/** A list whose tail is not a list, such as `[1, 2 | 3]`. */
export class ImproperList {
  /**
   * @param {any[]} elements
   * @param {any} tail
   */
  constructor(elements, tail) {
    /** @readonly */
    this.elements = elements;
    /** @readonly */
    this.tail = tail;
  }
}

/** Bits that do not fill their last byte, such as `<<1, 2:3>>`. */
export class BitString {
  /**
   * @param {Uint8Array} bytes
   * @param {number} bits how many high bits of the last byte count, from 1 to 7
   */
  constructor(bytes, bits) {
    /** @readonly */
    this.bytes = bytes;
    /** @readonly */
    this.bits = bits;
  }
}

/** A term that has a meaning only to Erlang. It is sent back as it came. */
export class Opaque {
  /**
   * @param {'pid' | 'port' | 'reference' | 'fun' | 'record'} kind
   * @param {Uint8Array} bytes its encoding, from the tag on
   */
  constructor(kind, bytes) {
    /** @readonly */
    this.kind = kind;
    /** @readonly */
    this.bytes = bytes;
  }
}

/**
 * Returns the atom of a name.
 * @param {string} name
 */
export function atom(name) {
  return atoms.get(name)?.deref() ?? new Atom(name);
}

/**
 * Returns a tuple of the arguments.
 * @param {...unknown} elements
 */
export function tuple(...elements) {
  return /** @type {Tuple} */ (Tuple.from(elements));
}

/**
 * Returns a binary of the UTF-8 of a string, or of a copy of some bytes.
 * @param {string | ArrayBuffer | Iterable<number>} content
 * @returns {Uint8Array}
 */
export function binary(content) {
  if (typeof content === 'string') {
    return toUtf8(content);
  }
  const values = [...(isA(content, ArrayBuffer) ? new Uint8Array(content) : content)];
  if (!values.every(isByte)) {
    throw new RangeError('A binary is made of integers from 0 to 255');
  }
  return Uint8Array.from(values);
}

/**
 * Returns the list of a string's code points, which is what `"text"` means in Erlang.
 * @param {string} text
 */
export function charList(text) {
  return [...text].map((character) => /** @type {number} */ (character.codePointAt(0)));
}

/**
 * Returns a number that is encoded as a float even when it is whole.
 * @param {number} value
 */
export function float(value) {
  return new Float(value);
}

/**
 * Returns a map of `[key, value]` pairs, whose keys may be any term, or of an object's properties, whose names
 * become atoms. An object without this helper has binary keys.
 * @param {Iterable<readonly [unknown, unknown]> | Record<string, unknown>} entries
 * @returns {Map<any, any>}
 */
export function map(entries) {
  return new Map(
    Symbol.iterator in entries ? entries : Object.entries(entries).map(([name, value]) => [atom(name), value]),
  );
}

/**
 * An `instanceof` for built-in classes that also knows those of another realm, such as a frame or jsdom.
 * @template T
 * @param {unknown} value
 * @param {new (...args: any[]) => T} type
 * @returns {value is T}
 */
export function isA(value, type) {
  return value instanceof type || {}.toString.call(value) === `[object ${type.name}]`;
}

/** @param {unknown} value */
export function isByte(value) {
  return typeof value === 'number' && (value & 255) === value;
}

/**
 * Tells a proper list from a tuple, which is an array too.
 * @param {unknown} value
 * @returns {value is any[]}
 */
export function isList(value) {
  return Array.isArray(value) && !(value instanceof Tuple);
}
