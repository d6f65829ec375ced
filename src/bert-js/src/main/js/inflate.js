import { DecodeError } from './errors.js';

/**
 * A canonical Huffman code: how many codes there are of each length, and the symbols in the order of their codes.
 * @typedef {[counts: number[], symbols: number[]]} Huffman
 */

const END_OF_BLOCK = 256;

const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** No deflate stream grows by more than this factor. */
const MAX_INFLATION = 1032;

/** Reads a zlib stream (RFC 1950 and 1951). The platform's DecompressionStream would make decoding asynchronous. */
export class Inflater {
  #input;
  #bit;
  #output;
  #written = 0;

  /**
   * @param {Uint8Array} input
   * @param {number} start where the stream begins; it must end with the input
   * @param {number} size how many bytes it must give
   */
  constructor(input, start, size) {
    this.#input = input;
    this.#bit = start * 8;
    this.#require(size <= input.length * MAX_INFLATION);
    this.#output = new Uint8Array(size);
  }

  inflate() {
    const method = this.#bits(8);
    const flags = this.#bits(8);
    const needsDictionary = flags & 32;
    this.#require((method & 15) === 8 && (method * 256 + flags) % 31 === 0 && !needsDictionary);
    let last;
    do {
      last = this.#bits(1);
      const type = this.#bits(2);
      this.#require(type < 3);
      if (type === 0) {
        this.#storedBlock();
      } else {
        this.#codedBlock(type === 1 ? (fixedCodes ??= createFixedCodes()) : this.#dynamicCodes());
      }
    } while (!last);
    this.#bits(-this.#bit & 7);
    for (const sum of adler32(this.#output)) {
      this.#require(this.#bits(8) * 256 + this.#bits(8) === sum);
    }
    this.#require(this.#written === this.#output.length && this.#bit === this.#input.length * 8);
    return this.#output;
  }

  #storedBlock() {
    this.#bits(-this.#bit & 7);
    const length = this.#bits(16);
    this.#require(length + this.#bits(16) === 0xffff);
    for (let i = 0; i < length; i++) {
      this.#put(this.#bits(8));
    }
  }

  /** @param {Huffman[]} codes */
  #codedBlock([literals, distances]) {
    for (let symbol; (symbol = this.#symbol(literals)) !== END_OF_BLOCK;) {
      if (symbol < END_OF_BLOCK) {
        this.#put(symbol);
        continue;
      }
      const length = symbol === 285 ? 258 : 3 + this.#ranged(symbol - 257, 2);
      const distanceSymbol = this.#symbol(distances);
      const distance = 1 + this.#ranged(distanceSymbol, 1);
      this.#require(symbol <= 285 && distanceSymbol < 30 && distance <= this.#written);
      for (let i = 0; i < length; i++) {
        this.#put(this.#output[this.#written - distance]);
      }
    }
  }

  /**
   * Reads a length or a distance. Their symbols come in groups, and each group takes one extra bit more.
   * @param {number} symbol
   * @param {number} groupBits the logarithm of a group's size
   */
  #ranged(symbol, groupBits) {
    const extraBits = (symbol >> groupBits) - 1;
    const group = 1 << groupBits;
    return extraBits < 1 ? symbol : ((group + (symbol % group)) << extraBits) + this.#bits(extraBits);
  }

  #dynamicCodes() {
    const literalCount = 257 + this.#bits(5);
    const total = literalCount + 1 + this.#bits(5);
    const codeLengths = CODE_LENGTH_ORDER.map(() => 0);
    for (const symbol of CODE_LENGTH_ORDER.slice(0, 4 + this.#bits(4))) {
      codeLengths[symbol] = this.#bits(3);
    }
    const code = huffman(codeLengths);
    /** @type {number[]} */
    const lengths = [];
    while (lengths.length < total) {
      const symbol = this.#symbol(code);
      if (symbol < 16) {
        lengths.push(symbol);
      } else {
        const repeats = symbol === 18 ? 11 + this.#bits(7) : 3 + this.#bits(symbol - 14);
        this.#require(lengths.length + repeats <= total && (symbol > 16 || lengths.length > 0));
        lengths.push(...Array(repeats).fill(symbol === 16 ? lengths.at(-1) : 0));
      }
    }
    return [huffman(lengths.slice(0, literalCount)), huffman(lengths.slice(literalCount))];
  }

  /** @param {Huffman} code */
  #symbol([counts, symbols]) {
    let rank = 0;
    let shorter = 0;
    for (let length = 1; ; length++) {
      this.#require(length < counts.length);
      rank = rank * 2 + this.#bits(1);
      if (rank < counts[length]) {
        return symbols[shorter + rank];
      }
      rank -= counts[length];
      shorter += counts[length];
    }
  }

  /** @param {number} count */
  #bits(count) {
    this.#require(this.#bit + count <= this.#input.length * 8);
    let value = 0;
    for (let i = 0; i < count; i++, this.#bit++) {
      value |= ((this.#input[this.#bit >>> 3] >> (this.#bit & 7)) & 1) << i;
    }
    return value;
  }

  /** @param {number} byte */
  #put(byte) {
    this.#require(this.#written < this.#output.length);
    this.#output[this.#written++] = byte;
  }

  /** @param {boolean} condition */
  #require(condition) {
    if (!condition) {
      throw new DecodeError('A compressed term that is damaged or not of its declared size', this.#bit >>> 3);
    }
  }
}

/** @type {Huffman[] | undefined} */
let fixedCodes;

function createFixedCodes() {
  return [huffman(Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280)), huffman(Array(30).fill(5))];
}

/**
 * @param {number[]} lengths the length of each symbol's code, or 0 if it has none
 * @returns {Huffman}
 */
function huffman(lengths) {
  const symbols = [...lengths.keys()].filter((symbol) => lengths[symbol]).sort((a, b) => lengths[a] - lengths[b]);
  const counts = Array(16).fill(0);
  symbols.forEach((symbol) => counts[lengths[symbol]]++);
  return [counts, symbols];
}

/** @param {Uint8Array} bytes */
function adler32(bytes) {
  let low = 1;
  let high = 0;
  for (const byte of bytes) {
    low = (low + byte) % 65521;
    high = (high + low) % 65521;
  }
  return [high, low];
}
