import { fromComplex, fromLiteral, toObject } from './complex.js';
import { DecodeError } from './errors.js';
import {
  ATOM,
  ATOM_UTF8,
  BINARY,
  BIT_BINARY,
  COMPRESSED,
  DEFAULT_MAX_DEPTH,
  EXPORT,
  FLOAT,
  INTEGER,
  LARGE_BIG,
  LARGE_TUPLE,
  LIST,
  MAP,
  NEW_FLOAT,
  NEW_FUN,
  NEW_PID,
  NEW_PORT,
  NEW_REFERENCE,
  NEWER_REFERENCE,
  NIL,
  PID,
  PORT,
  RECORD,
  REFERENCE,
  SMALL_ATOM,
  SMALL_ATOM_UTF8,
  SMALL_BIG,
  SMALL_INTEGER,
  SMALL_TUPLE,
  STRING,
  V4_PORT,
  VERSION,
} from './format.js';
import { Inflater } from './inflate.js';
import { Atom, atom, BitString, Float, ImproperList, Opaque, Tuple } from './terms.js';
import { fromLatin1, fromShortAscii, fromUtf8, toLatin1 } from './text.js';

/**
 * @typedef {object} DecodeOptions
 * @property {boolean} [lossless] whether to keep each term apart from all others, so that encoding gives it back:
 *   every atom is an Atom, every float a Float, every binary a Uint8Array, every map a Map and every tuple a Tuple
 * @property {number} [maxDepth] how deep terms may nest; 512 by default
 * @property {number} [maxMessageSize] how many bytes a term may have, also after inflating; 32 MB by default
 * @property {number} [maxTerms] how many terms it may hold; 4,000,000 by default
 */

/**
 * ASCII atoms by a hash of their bytes, which spares making a string for each key of each map.
 * @type {(Atom | undefined)[]}
 */
const recentAtoms = Array(1024);

/** More lenient than Erlang, because peers write floats such as `5e-1`. */
const FLOAT_TEXT = /^ *[-+]?\d+(\.\d*)?(e[-+]?\d+)?$/i;

/** Some engines refuse a larger BigInt. */
const MAX_INTEGER_SIZE = 128 << 10;

const floatView = new DataView(new ArrayBuffer(8));

/**
 * Decodes one term.
 * @param {ArrayBuffer | ArrayBufferView} data
 * @param {DecodeOptions} [options]
 * @returns {any}
 * @throws {DecodeError} if the bytes are not exactly one term within the limits
 */
export function decode(data, options = {}) {
  if (ArrayBuffer.isView(data)) {
    return new Reader(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), options).message();
  }
  if (data?.byteLength === undefined) {
    throw new TypeError('Expected an ArrayBuffer or a Uint8Array; for base64 use decode64');
  }
  return decode(new Uint8Array(data), options);
}

/**
 * Decodes one term from base64, in the standard or the URL-safe alphabet.
 * @param {string} text
 * @param {DecodeOptions} [options]
 * @returns {any}
 * @throws {DecodeError} if the text is not exactly one term within the limits
 */
export function decode64(text, options) {
  return decode(fromBase64(String(text)), options);
}

/** @param {string} text */
export function fromBase64(text) {
  try {
    return toLatin1(atob(text.replaceAll('-', '+').replaceAll('_', '/')));
  } catch {
    throw new DecodeError('Text that is not base64', Math.max(0, text.search(/[^-\w+/=\s]/)));
  }
}

class Reader {
  #bytes;
  #offset = 0;
  #lossless;
  #maxDepth;
  #maxMessageSize;
  #maxTerms;
  #terms = 0;
  #negativeZeros = 0;

  /**
   * @param {Uint8Array} bytes
   * @param {DecodeOptions} options
   */
  constructor(bytes, { lossless = false, maxDepth = DEFAULT_MAX_DEPTH, maxMessageSize = 32 << 20, maxTerms = 4e6 }) {
    this.#bytes = bytes;
    this.#lossless = lossless;
    this.#maxDepth = maxDepth;
    this.#maxMessageSize = maxMessageSize;
    this.#maxTerms = maxTerms;
  }

  message() {
    this.#checkSize(this.#bytes.length);
    const version = this.#unsigned(1);
    if (version !== VERSION) {
      throw new DecodeError(`Expected the version ${VERSION} but found ${version}`, 0);
    }
    if (this.#bytes[1] === COMPRESSED) {
      this.#offset++;
      const size = this.#unsigned(4);
      this.#checkSize(size);
      this.#bytes = new Inflater(this.#bytes, this.#offset, size).inflate();
      this.#offset = 0;
    }
    const value = this.#term(0);
    if (this.#offset < this.#bytes.length) {
      throw new DecodeError('Bytes after the end of the term', this.#offset);
    }
    return value;
  }

  /**
   * @param {number} depth how many terms enclose this one
   * @returns {unknown}
   */
  #term(depth) {
    const start = this.#offset;
    const tag = this.#unsigned(1);
    this.#count(1);
    switch (tag) {
      case SMALL_INTEGER:
        return this.#unsigned(1);
      case INTEGER:
        return this.#unsigned(4) | 0;
      case SMALL_BIG:
      case LARGE_BIG:
        return this.#bigInteger(this.#unsigned(tag === SMALL_BIG ? 1 : 4), start);
      case NEW_FLOAT:
      case FLOAT:
        return this.#float(tag, start);
      case ATOM:
      case SMALL_ATOM:
      case ATOM_UTF8:
      case SMALL_ATOM_UTF8: {
        const value = this.#atom(tag);
        return this.#lossless ? value : fromLiteral(value);
      }
      case BINARY:
        return this.#binary(this.#unsigned(4));
      case BIT_BINARY:
        return this.#bitString(start);
      case NIL:
      case STRING:
      case LIST:
        return this.#list(tag, depth);
      case SMALL_TUPLE:
      case LARGE_TUPLE: {
        const elements = this.#append(new Tuple(), this.#unsigned(tag === SMALL_TUPLE ? 1 : 4), depth);
        return this.#lossless ? elements : fromComplex(elements);
      }
      case MAP:
        return this.#map(depth);
      default:
        return new Opaque(this.#skipOpaque(tag, depth), this.#bytes.slice(start, this.#offset));
    }
  }

  /**
   * @param {number} size
   * @param {number} start
   */
  #bigInteger(size, start) {
    const negative = this.#unsigned(1);
    const first = this.#skip(size);
    if (size > MAX_INTEGER_SIZE) {
      throw new DecodeError(`An integer of more than ${MAX_INTEGER_SIZE} bytes`, start);
    }
    // Sums are exact for as long as the result is a safe integer.
    let rounded = 0;
    for (let i = first + size - 1; i >= first; i--) {
      rounded = rounded * 256 + this.#bytes[i];
    }
    if (Number.isSafeInteger(rounded)) {
      return negative ? 0 - rounded : rounded;
    }
    const magnitude = this.#bytes.subarray(first, this.#offset);
    const value = BigInt(magnitude.reduceRight((hex, byte) => hex + byte.toString(16).padStart(2, '0'), '0x'));
    return negative ? -value : value;
  }

  /**
   * @param {number} tag
   * @param {number} start
   */
  #float(tag, start) {
    let value;
    if (tag === NEW_FLOAT) {
      floatView.setUint32(0, this.#unsigned(4));
      floatView.setUint32(4, this.#unsigned(4));
      value = floatView.getFloat64(0);
    } else {
      const text = fromLatin1(this.#take(31)).split('\0')[0].replace(',', '.');
      value = FLOAT_TEXT.test(text) ? Number(text) : NaN;
    }
    if (!Number.isFinite(value)) {
      throw new DecodeError('A float that is not a finite number', start);
    }
    this.#negativeZeros += +Object.is(value, -0);
    return this.#lossless ? new Float(value) : value;
  }

  #atom(tag = this.#unsigned(1)) {
    const start = this.#offset - 1;
    const latin1 = tag === ATOM || tag === SMALL_ATOM;
    if (!latin1 && tag !== ATOM_UTF8 && tag !== SMALL_ATOM_UTF8) {
      throw new DecodeError(`Expected an atom but found the tag ${tag}`, start);
    }
    const size = this.#unsigned(tag === ATOM || tag === ATOM_UTF8 ? 2 : 1);
    const first = this.#skip(size);
    let hash = 0;
    for (let i = 0; i < size; i++) {
      hash = (hash * 31 + this.#bytes[first + i]) & (recentAtoms.length - 1);
    }
    const recent = recentAtoms[hash];
    if (recent?.name.length === size && this.#isAscii(recent.name, first)) {
      return recent;
    }
    const name = (latin1 ? fromLatin1 : fromUtf8)(this.#bytes.subarray(first, this.#offset));
    if (name === undefined || (name.length > 255 && [...name].length > 255)) {
      throw new DecodeError('An atom that is not UTF-8 or has more than 255 characters', start);
    }
    return (recentAtoms[hash] = atom(name));
  }

  /**
   * Tells whether the bytes at an offset are the ASCII of a text.
   * @param {string} text
   * @param {number} offset
   */
  #isAscii(text, offset) {
    for (let i = 0; i < text.length; i++) {
      const byte = this.#bytes[offset + i];
      if (byte > 127 || byte !== text.charCodeAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** @param {number} size */
  #binary(size) {
    const start = this.#skip(size);
    const text = this.#lossless
      ? undefined
      : (fromShortAscii(this.#bytes, start, size) ?? fromUtf8(this.#bytes.subarray(start, this.#offset)));
    return text ?? this.#bytes.slice(start, this.#offset);
  }

  /** @param {number} start */
  #bitString(start) {
    const size = this.#unsigned(4);
    const bits = this.#unsigned(1);
    if (bits > 8 || (size === 0) !== (bits === 0)) {
      throw new DecodeError(`A bit string of ${size} bytes that ends in ${bits} bits`, start);
    }
    if (bits % 8 === 0) {
      return this.#binary(size);
    }
    const bytes = this.#take(size).slice();
    bytes[size - 1] &= 255 << (8 - bits);
    return new BitString(bytes, bits);
  }

  /**
   * @param {number} firstTag
   * @param {number} depth
   */
  #list(firstTag, depth) {
    /** @type {unknown[]} */
    const elements = [];
    let tag = firstTag;
    // A tail that is a list continues this one.
    for (; tag === LIST; tag = this.#unsigned(1)) {
      this.#append(elements, this.#unsigned(4), depth);
    }
    if (tag === STRING) {
      const bytes = this.#take(this.#unsigned(2));
      this.#count(bytes.length);
      bytes.forEach((byte) => elements.push(byte));
    } else if (tag !== NIL) {
      this.#offset--;
      const tail = this.#term(depth + 1);
      return elements.length > 0 ? new ImproperList(elements, tail) : tail;
    }
    return elements;
  }

  /** @param {number} depth */
  #map(depth) {
    const start = this.#offset - 1;
    const size = this.#unsigned(4);
    this.#enter(size * 2, depth);
    const keys = [];
    /** @type {unknown[]} */
    const values = [];
    let compoundKeys;
    let duplicate = false;
    let signedZero = false;
    while (keys.length < size) {
      const keyOffset = this.#offset;
      const zeros = this.#negativeZeros;
      const key = this.#term(depth + 1);
      signedZero ||= this.#negativeZeros > zeros;
      if (size > 1 && !(key instanceof Atom) && key instanceof Object) {
        // A Map tells objects other than atoms apart by identity, so compare their bytes.
        const known = (compoundKeys ??= new Set()).size;
        duplicate ||= compoundKeys.add(fromLatin1(this.#bytes.subarray(keyOffset, this.#offset))).size === known;
      }
      keys.push(key);
      values.push(this.#term(depth + 1));
    }
    const object = this.#lossless ? undefined : toObject(keys, values);
    if (object) {
      return object;
    }
    let result = new Map(keys.map((key, i) => [key, values[i]]));
    if ((signedZero || result.size < size) && !this.#lossless) {
      // As numbers, 1 and 1.0 are one key, and -0.0 loses its sign: keep the keys as terms.
      result = new Map([...this.#losslessMapAt(start, depth).keys()].map((key, i) => [key, values[i]]));
    }
    if (duplicate || result.size < size) {
      throw new DecodeError('A map with a duplicate key', start);
    }
    return result;
  }

  /**
   * @param {number} offset
   * @param {number} depth
   */
  #losslessMapAt(offset, depth) {
    this.#offset = offset;
    this.#lossless = true;
    const term = /** @type {Map<unknown, unknown>} */ (this.#term(depth));
    this.#lossless = false;
    return term;
  }

  /**
   * @param {number} tag
   * @param {number} depth
   * @returns {Opaque['kind']}
   */
  #skipOpaque(tag, depth) {
    switch (tag) {
      case NEW_PID:
      case PID:
        this.#skipIdentifier(tag === PID ? 9 : 12);
        return 'pid';
      case NEW_PORT:
      case V4_PORT:
      case PORT:
        this.#skipIdentifier(tag === PORT ? 5 : tag === NEW_PORT ? 8 : 12);
        return 'port';
      case NEWER_REFERENCE:
      case NEW_REFERENCE:
      case REFERENCE:
        this.#skipIdentifier(4 * (tag === REFERENCE ? 1 : this.#unsigned(2)) + (tag === NEWER_REFERENCE ? 4 : 1));
        return 'reference';
      case EXPORT:
        this.#atom();
        this.#skipIdentifier(2);
        return 'fun';
      case NEW_FUN:
        // The size counts its own four bytes.
        this.#take(this.#unsigned(4) - 4);
        return 'fun';
      case RECORD: {
        const fields = this.#unsigned(4);
        this.#take(1);
        this.#append([], 2 + 2 * fields, depth);
        return 'record';
      }
      default:
        throw new DecodeError(`The unknown tag ${tag}`, this.#offset - 1);
    }
  }

  /** @param {number} size how many bytes follow its leading atom */
  #skipIdentifier(size) {
    this.#atom();
    this.#take(size);
  }

  /**
   * @template {unknown[]} T
   * @param {T} elements
   * @param {number} count
   * @param {number} depth
   */
  #append(elements, count, depth) {
    this.#enter(count, depth);
    for (let i = 0; i < count; i++) {
      elements.push(this.#term(depth + 1));
    }
    return elements;
  }

  /**
   * @param {number} count the number of elements, each of which takes at least a byte
   * @param {number} depth
   */
  #enter(count, depth) {
    this.#need(count);
    if (depth >= this.#maxDepth) {
      throw new DecodeError(`Terms nested deeper than maxDepth (${this.#maxDepth})`, this.#offset);
    }
  }

  /** @param {number} terms */
  #count(terms) {
    this.#terms += terms;
    if (this.#terms > this.#maxTerms) {
      throw new DecodeError(`More terms than maxTerms (${this.#maxTerms})`, this.#offset);
    }
  }

  /** @param {number} size */
  #checkSize(size) {
    if (size > this.#maxMessageSize) {
      throw new DecodeError(`A term of ${size} bytes, more than maxMessageSize (${this.#maxMessageSize}),`, 0);
    }
  }

  /** @param {number} size */
  #unsigned(size) {
    let value = 0;
    for (let i = this.#skip(size); i < this.#offset; i++) {
      value = value * 256 + this.#bytes[i];
    }
    return value;
  }

  /** @param {number} size */
  #take(size) {
    return this.#bytes.subarray(this.#skip(size), this.#offset);
  }

  /**
   * @param {number} size
   * @returns {number} the offset of the first byte skipped
   */
  #skip(size) {
    this.#need(size);
    return (this.#offset += size) - size;
  }

  /** @param {number} size */
  #need(size) {
    const left = this.#bytes.length - this.#offset;
    if (size > left || size < 0) {
      throw new DecodeError(`The term is cut short: it needs ${size} more bytes and has ${left}`, this.#offset);
    }
  }
}
