import { regexTuple, timeTuple } from './complex.js';
import {
  ATOM_UTF8,
  BINARY,
  BIT_BINARY,
  DEFAULT_MAX_DEPTH,
  INTEGER,
  LARGE_BIG,
  LARGE_TUPLE,
  LIST,
  MAP,
  NEW_FLOAT,
  NIL,
  SMALL_ATOM_UTF8,
  SMALL_BIG,
  SMALL_INTEGER,
  SMALL_TUPLE,
  STRING,
  VERSION,
} from './format.js';
import { Atom, BitString, Float, ImproperList, isA, isByte, Opaque, Tuple } from './terms.js';
import { fromLatin1, SHORT_TEXT, toUtf8, writeUtf8 } from './text.js';

/**
 * @typedef {object} EncodeOptions
 * @property {number} [maxDepth] how deep values may nest; 512 by default
 */

/**
 * Encodes a value with the tags that Erlang itself writes.
 * @param {unknown} value
 * @param {EncodeOptions} [options]
 * @returns {Uint8Array<ArrayBuffer>}
 * @throws {TypeError | RangeError} if no term stands for the value
 */
export function encode(value, options = {}) {
  return encodeNamed(value, options, (path) => `value${path}`);
}

/**
 * @param {unknown} value
 * @param {EncodeOptions} options
 * @param {(path: string) => string} nameOf says where a part that cannot be encoded is
 */
export function encodeNamed(value, { maxDepth = DEFAULT_MAX_DEPTH }, nameOf) {
  const writer = new Writer(maxDepth);
  try {
    return writer.message(value);
  } catch (error) {
    const Failure = [TypeError, RangeError].find((type) => error instanceof type);
    throw Failure && writer.path
      ? new Failure(`${/** @type {Error} */ (error).message}, at ${nameOf(writer.path.slice(0, 200))}`)
      : error;
  }
}

/**
 * Encodes a value as base64.
 * @param {unknown} value
 * @param {EncodeOptions} [options]
 * @throws {TypeError | RangeError} if no term stands for the value
 */
export function encode64(value, options) {
  return btoa(fromLatin1(encode(value, options)));
}

/** A buffer up to this size is kept for the next value: allocating one costs more than encoding a call. */
const MAX_SPARE_SIZE = 1 << 20;

/** @type {{ bytes: Uint8Array<ArrayBuffer>, view: DataView } | undefined} */
let spare;

class Writer {
  /** The way to the value that failed, such as `.lines[2]`. */
  path = '';

  #bytes = spare?.bytes ?? new Uint8Array(256);
  #view = spare?.view ?? new DataView(this.#bytes.buffer);
  #size = 0;
  #maxDepth;

  /** @param {number} maxDepth */
  constructor(maxDepth) {
    this.#maxDepth = maxDepth;
    // A getter may encode another value meanwhile.
    spare = undefined;
  }

  /** @param {unknown} value */
  message(value) {
    this.#head(VERSION);
    this.#value(value, 0);
    if (this.#bytes.length <= MAX_SPARE_SIZE) {
      spare = { bytes: this.#bytes, view: this.#view };
    }
    return this.#bytes.slice(0, this.#size);
  }

  /**
   * @param {unknown} value
   * @param {number} depth how many values enclose this one
   */
  #value(value, depth) {
    if (typeof value === 'string') {
      this.#text(value);
    } else if (typeof value === 'bigint' || Number.isSafeInteger(value)) {
      this.#integer(/** @type {number | bigint} */ (value));
    } else if (typeof value === 'number') {
      this.#float(value);
    } else if (value === null || value === undefined || typeof value === 'boolean' || value instanceof Atom) {
      this.#atom(String(value ?? 'nil'));
    } else if (value instanceof Tuple) {
      this.#sizedHead(SMALL_TUPLE, LARGE_TUPLE, value.length, 4);
      this.#elements(value, depth);
    } else if (Array.isArray(value)) {
      this.#list(value, depth);
    } else {
      this.#object(value, depth);
    }
  }

  /**
   * @param {{}} value
   * @param {number} depth
   */
  #object(value, depth) {
    const prototype = Object.getPrototypeOf(value);
    // This also holds for a plain object of another frame, whose Object.prototype is not ours.
    if (typeof value === 'object' && (prototype === null || Object.getPrototypeOf(prototype) === null)) {
      this.#plainObject(/** @type {Record<string, unknown>} */ (value), depth);
    } else if (isA(value, Map)) {
      this.#map(value, depth);
    } else if (value instanceof Float) {
      this.#float(value.value);
    } else if (isA(value, Uint8Array) || isA(value, DataView)) {
      this.#binary(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    } else if (isA(value, ArrayBuffer)) {
      this.#binary(new Uint8Array(value));
    } else if (isA(value, Set)) {
      this.#list([...value], depth);
    } else if (isA(value, Date)) {
      this.#value(timeTuple(value), depth);
    } else if (isA(value, RegExp)) {
      this.#value(regexTuple(value), depth);
    } else if (value instanceof ImproperList) {
      this.#head(LIST, value.elements.length, 4);
      this.#elements([...value.elements, value.tail], depth);
    } else if (value instanceof BitString) {
      this.#bitString(value);
    } else if (value instanceof Opaque) {
      this.#copy(value.bytes);
    } else {
      throw new TypeError(`Cannot encode a value of the type ${prototype?.constructor?.name || typeof value}`);
    }
  }

  /**
   * @param {Record<string, unknown>} object
   * @param {number} depth
   */
  #plainObject(object, depth) {
    this.#enter(depth);
    this.#head(MAP);
    const sizeOffset = this.#reserve(4);
    let size = 0;
    for (const name of Object.keys(object)) {
      const member = object[name];
      if (member !== undefined) {
        this.#text(name);
        this.#member(member, depth, name);
        size++;
      }
    }
    this.#view.setUint32(sizeOffset, size);
  }

  /** @param {number | bigint} value */
  #integer(value) {
    if (value >= 0 && value <= 255) {
      this.#head(SMALL_INTEGER, Number(value), 1);
    } else if (value >= -(2 ** 31) && value < 2 ** 31) {
      this.#head(INTEGER, Number(value), 4);
    } else if (typeof value === 'number') {
      const sizeOffset = this.#size + 1;
      this.#head(SMALL_BIG, value < 0 ? 1 : 0, 2);
      for (let rest = Math.abs(value); rest > 0; rest = Math.floor(rest / 256)) {
        this.#head(rest & 255);
        this.#bytes[sizeOffset]++;
      }
    } else {
      const hex = (value < 0 ? -value : value).toString(16);
      this.#sizedHead(SMALL_BIG, LARGE_BIG, Math.ceil(hex.length / 2), 4);
      this.#head(value < 0 ? 1 : 0);
      for (let end = hex.length; end > 0; end -= 2) {
        this.#head(parseInt(hex.substring(end - 2, end), 16));
      }
    }
  }

  /** @param {number} value */
  #float(value) {
    if (!Number.isFinite(value)) {
      throw new RangeError(`Cannot encode ${value} as a float, which is a finite number`);
    }
    this.#head(NEW_FLOAT);
    const offset = this.#reserve(8);
    this.#view.setFloat64(offset, value);
  }

  /** @param {string} name */
  #atom(name) {
    if (!this.#shortAscii(name, SMALL_ATOM_UTF8, 1)) {
      const bytes = toUtf8(name);
      this.#sizedHead(SMALL_ATOM_UTF8, ATOM_UTF8, bytes.length, 2);
      this.#copy(bytes);
    }
  }

  /** @param {string} text */
  #text(text) {
    if (!this.#shortAscii(text, BINARY, 4)) {
      this.#head(BINARY);
      // A UTF-16 unit takes at most three bytes.
      const start = this.#reserve(4 + 3 * text.length) + 4;
      const size = writeUtf8(text, this.#bytes.subarray(start));
      this.#view.setUint32(start - 4, size);
      this.#size = start + size;
    }
  }

  /**
   * @param {string} text
   * @param {number} tag
   * @param {number} width
   * @returns {boolean} whether the text was short ASCII, and so has been written
   */
  #shortAscii(text, tag, width) {
    if (text.length > SHORT_TEXT) {
      return false;
    }
    const start = this.#size;
    this.#head(tag, text.length, width);
    const offset = this.#reserve(text.length);
    for (let i = 0; i < text.length; i++) {
      if ((this.#bytes[offset + i] = text.charCodeAt(i)) > 127) {
        this.#size = start;
        return false;
      }
    }
    return true;
  }

  /** @param {Uint8Array} bytes */
  #binary(bytes) {
    this.#head(BINARY, bytes.length, 4);
    this.#copy(bytes);
  }

  /** @param {BitString} value */
  #bitString({ bytes, bits }) {
    if (!(bytes.length > 0 && Number.isInteger(bits) && bits >= 1 && bits <= 7)) {
      throw new RangeError('Cannot encode a BitString unless it has a last byte of 1 to 7 bits');
    }
    this.#head(BIT_BINARY, bytes.length, 4);
    this.#head(bits);
    this.#copy(bytes);
    this.#bytes[this.#size - 1] &= 255 << (8 - bits);
  }

  /**
   * @param {any[]} elements
   * @param {number} depth
   */
  #list(elements, depth) {
    if (elements.length === 0) {
      this.#head(NIL);
    } else if (elements.length <= 0xffff && elements.findIndex((element) => !isByte(element)) < 0) {
      this.#head(STRING, elements.length, 2);
      this.#copy(elements);
    } else {
      this.#head(LIST, elements.length, 4);
      this.#elements(elements, depth);
      this.#head(NIL);
    }
  }

  /**
   * @param {Map<unknown, unknown>} entries
   * @param {number} depth
   */
  #map(entries, depth) {
    this.#enter(depth);
    this.#head(MAP, entries.size, 4);
    const keys = new Set();
    for (const [key, value] of entries) {
      const start = this.#size;
      this.#member(key, depth, keys.size);
      const known = keys.size;
      if (keys.add(fromLatin1(this.#bytes.subarray(start, this.#size))).size === known) {
        throw new RangeError('Cannot encode a Map in which two keys are the same term');
      }
      this.#member(value, depth, typeof key === 'string' || key instanceof Atom ? key : known);
    }
  }

  /**
   * @param {unknown[]} elements
   * @param {number} depth
   */
  #elements(elements, depth) {
    this.#enter(depth);
    for (let i = 0; i < elements.length; i++) {
      this.#member(elements[i], depth, i);
    }
  }

  /**
   * @param {unknown} value
   * @param {number} depth that of its container
   * @param {unknown} key its name or index there
   */
  #member(value, depth, key) {
    try {
      this.#value(value, depth + 1);
    } catch (error) {
      this.path = (typeof key === 'number' ? `[${key}]` : `.${key}`) + this.path;
      throw error;
    }
  }

  /** @param {number} depth */
  #enter(depth) {
    if (depth >= this.#maxDepth) {
      throw new RangeError(`Cannot encode a value that contains itself or is deeper than maxDepth (${this.#maxDepth})`);
    }
  }

  /**
   * @param {number} smallTag the tag for a size that fits a byte
   * @param {number} largeTag
   * @param {number} size
   * @param {number} largeWidth
   */
  #sizedHead(smallTag, largeTag, size, largeWidth) {
    this.#head(size > 255 ? largeTag : smallTag, size, size > 255 ? largeWidth : 1);
  }

  /**
   * Writes a byte, and then a big-endian number of some width.
   * @param {number} byte
   */
  #head(byte, number = 0, width = 0) {
    let offset = this.#reserve(1 + width);
    this.#bytes[offset] = byte;
    for (let shift = 8 * (width - 1); shift >= 0; shift -= 8) {
      this.#bytes[++offset] = number >> shift;
    }
  }

  /** @param {ArrayLike<number>} bytes */
  #copy(bytes) {
    const offset = this.#reserve(bytes.length);
    this.#bytes.set(bytes, offset);
  }

  /**
   * May replace the buffer.
   * @param {number} count
   * @returns {number} the offset of the reserved bytes
   */
  #reserve(count) {
    const offset = this.#size;
    this.#size += count;
    if (this.#size > this.#bytes.length) {
      const larger = new Uint8Array(Math.max(this.#size, 2 * this.#bytes.length));
      larger.set(this.#bytes);
      this.#bytes = larger;
      this.#view = new DataView(larger.buffer);
    }
    return offset;
  }
}
