import { atom, BitString, encode64, Float, ImproperList, Tuple } from '../bert.js';
import { isList } from '../terms.js';
import { toUtf8 } from '../text.js';

const MAX_DEPTH = 500;

const MAX_SEGMENT_BITS = 65536;

/** @type {Record<string, number>} */
const ESCAPES = { b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, s: 32, d: 127 };

/**
 * Reads Erlang literals between commas, as they would stand in a call.
 * @param {string} text
 * @returns {unknown[]}
 * @throws {SyntaxError} with the line and column
 */
export function parseTerms(text) {
  return new Parser(text).terms();
}

class Parser {
  #text;
  #offset = 0;
  #depth = 0;

  /** @param {string} text */
  constructor(text) {
    this.#text = text;
  }

  terms() {
    const terms = this.#token(/$/y) ? [] : this.#separated(() => this.#term());
    this.#token(/\./y);
    this.#expect(/$/y, '","');
    return terms;
  }

  /** @returns {unknown} */
  #term() {
    if (++this.#depth > MAX_DEPTH) {
      throw this.#error('The term is too deep');
    }
    const term = this.#compound() ?? this.#string() ?? this.#number() ?? this.#atom();
    this.#depth--;
    return term;
  }

  #compound() {
    switch (this.#token(/[{[]|#\{|<</y)?.[0]) {
      case '{':
        return Tuple.from(this.#enclosed(/\}/y, () => this.#term()));
      case '[':
        return this.#list();
      case '#{':
        // As in Erlang, the last of two equal keys wins.
        return new Map(
          new Map(this.#enclosed(/\}/y, () => this.#pair()).map((pair) => [encode64(pair[0]), pair])).values(),
        );
      case '<<':
        return fromBits(this.#enclosed(/>>/y, () => this.#segment()).join(''));
      default:
        return undefined;
    }
  }

  #list() {
    if (this.#token(/\]/y)) {
      return [];
    }
    const elements = this.#separated(() => this.#term());
    const tail = this.#token(/\|/y) ? this.#term() : [];
    this.#expect(/\]/y, '"," or "]"');
    return isList(tail) ? elements.concat(tail) : new ImproperList(elements, tail);
  }

  /** @returns {[unknown, unknown]} */
  #pair() {
    const key = this.#term();
    this.#expect(/=>/y, '"=>"');
    return [key, this.#term()];
  }

  /** Reads one part of a binary, and gives its bits as digits. */
  #segment() {
    const values = this.#string() ?? [this.#number()];
    if (values.some((value) => value === undefined || value instanceof Float)) {
      throw this.#error('Expected an integer or a string');
    }
    const integers = /** @type {(number | bigint)[]} */ (values);
    if (this.#token(/\/\s*utf8/y)) {
      const text = integers.map((code) => String.fromCodePoint(this.#codePoint(Number(code)))).join('');
      return [...toUtf8(text)].map((byte) => this.#bits(byte, 8)).join('');
    }
    const size = this.#token(/:/y) ? Number(this.#expect(/\d+/y, 'a size')[0]) : 8;
    if (size < 1 || size > MAX_SEGMENT_BITS) {
      throw this.#error(`A size is from 1 to ${MAX_SEGMENT_BITS} bits`);
    }
    return integers.map((value) => this.#bits(value, size)).join('');
  }

  /**
   * @param {number | bigint} value
   * @param {number} size
   */
  #bits(value, size) {
    const bits = BigInt.asUintN(size, BigInt(value));
    if (bits !== BigInt(value) && BigInt.asIntN(size, bits) !== BigInt(value)) {
      throw this.#error(`${value} does not fit in ${size} bits; for text, write <<"…"/utf8>>`);
    }
    return bits.toString(2).padStart(size, '0');
  }

  #number() {
    if (this.#token(/\$/y)) {
      return this.#character();
    }
    const match = this.#token(/([-+]?)\s*(\d+(?:_\d+)*)(?:#(\w+)|(\.\d+(?:e[-+]?\d+)?))?/iy);
    if (!match) {
      return undefined;
    }
    const [, sign, digits, based, fraction] = match.map((part) => part?.replaceAll('_', ''));
    if (fraction) {
      const value = Number(sign + digits + fraction);
      if (!Number.isFinite(value)) {
        throw this.#error('The float is too large');
      }
      return new Float(value);
    }
    const value = (based ? this.#based(Number(digits), based) : BigInt(digits)) * (sign === '-' ? -1n : 1n);
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }

  /**
   * @param {number} base
   * @param {string} digits
   */
  #based(base, digits) {
    const values = [...digits].map((digit) => parseInt(digit, base));
    if (base < 2 || values.some(Number.isNaN)) {
      throw this.#error(`${digits} is not a number in base ${base}`);
    }
    return values.reduce((sum, digit) => sum * BigInt(base) + BigInt(digit), 0n);
  }

  #atom() {
    const variable = this.#token(/[A-Z_][\w@]*/y)?.[0];
    if (variable) {
      throw this.#error(`${variable} is a variable; write '${variable}' for an atom or <<"${variable}">> for text`);
    }
    const name = this.#token(/'/y)
      ? this.#quoted(/'/y)
          .map((code) => String.fromCodePoint(code))
          .join('')
      : this.#expect(/[a-zß-öø-ÿ][\w@À-ÖØ-öø-ÿ]*/y, 'a term')[0];
    return atom(name);
  }

  /** Strings that follow each other are one. */
  #string() {
    /** @type {number[] | undefined} */
    let codes;
    while (this.#token(/"/y)) {
      codes = (codes ?? []).concat(this.#quoted(/"/y));
    }
    return codes;
  }

  /** @param {RegExp} quote */
  #quoted(quote) {
    const codes = [];
    while (!this.#match(quote)) {
      codes.push(this.#character());
    }
    return codes;
  }

  #character() {
    const match = this.#match(/\\(?:([0-7]{1,3})|x\{(\p{AHex}+)\}|x(\p{AHex}{2})|\^(.)|(.))|./suy);
    if (!match) {
      throw this.#error('A quote is not closed');
    }
    const [plain, octal, longHex, hex = longHex, control, escaped] = match;
    if (octal || hex) {
      return this.#codePoint(octal ? parseInt(octal, 8) : parseInt(hex, 16));
    }
    return control ? control.charCodeAt(0) & 31 : (ESCAPES[escaped] ?? Number((escaped ?? plain).codePointAt(0)));
  }

  /** @param {number} code */
  #codePoint(code) {
    if (code < 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
      throw this.#error(`${code} is not a character`);
    }
    return code;
  }

  /**
   * @template T
   * @param {RegExp} end
   * @param {() => T} element
   */
  #enclosed(end, element) {
    if (this.#token(end)) {
      return [];
    }
    const elements = this.#separated(element);
    this.#expect(end, `"," or "${end.source.replace('\\', '')}"`);
    return elements;
  }

  /**
   * @template T
   * @param {() => T} element
   */
  #separated(element) {
    const elements = [element()];
    while (this.#token(/,/y)) {
      elements.push(element());
    }
    return elements;
  }

  /**
   * @param {RegExp} pattern
   * @param {string} description
   */
  #expect(pattern, description) {
    const match = this.#token(pattern);
    if (!match) {
      const [found] = this.#text.slice(this.#offset);
      throw this.#error(`Expected ${description} but found ${found ? `"${found}"` : 'the end'}`);
    }
    return match;
  }

  /**
   * Matches after white space and comments.
   * @param {RegExp} pattern
   */
  #token(pattern) {
    this.#match(/(?:\s|%.*)*/y);
    return this.#match(pattern);
  }

  /** @param {RegExp} pattern a sticky one */
  #match(pattern) {
    pattern.lastIndex = this.#offset;
    const match = pattern.exec(this.#text);
    this.#offset += match?.[0].length ?? 0;
    return match;
  }

  /** @param {string} problem */
  #error(problem) {
    const lines = this.#text.slice(0, this.#offset).split('\n');
    return new SyntaxError(`${problem} (line ${lines.length}, column ${lines[lines.length - 1].length + 1})`);
  }
}

/** @param {string} bits */
function fromBits(bits) {
  const bytes = Uint8Array.from(bits.match(/.{1,8}/g) ?? [], (byte) => parseInt(byte.padEnd(8, '0'), 2));
  return bits.length % 8 === 0 ? bytes : new BitString(bytes, bits.length % 8);
}
