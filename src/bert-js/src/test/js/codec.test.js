import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { constants, deflateSync } from 'node:zlib';
import {
  atom,
  binary,
  BitString,
  charList,
  decode,
  decode64,
  DecodeError,
  encode,
  encode64,
  float,
  ImproperList,
  map,
  tuple,
} from '../../main/js/bert.js';
import { bytes, seeded } from './support.js';

const a = (name) => [119, name.length, ...Buffer.from(name)];
const b = (text) => [109, 0, 0, 0, Buffer.byteLength(text), ...Buffer.from(text)];
const complex = (type, arity) => [104, arity, ...a('bert'), ...a(type)];
const ONE = [70, 63, 240, 0, 0, 0, 0, 0, 0];

function compressed(content, options, size = content.length) {
  const header = Buffer.from([131, 80, 0, 0, 0, 0]);
  header.writeUInt32BE(size, 2);
  return Buffer.concat([header, deflateSync(content, options)]);
}

describe('values that come back as they went', () => {
  for (const [name, value, expected] of [
    ['a byte', 255, bytes(97, 255)],
    ['a negative integer', -1, bytes(98, 255, 255, 255, 255)],
    ['the least 32-bit integer', -(2 ** 31), bytes(98, 128, 0, 0, 0)],
    ['2^31', 2 ** 31, bytes(110, 4, 0, 0, 0, 0, 128)],
    ['the last safe integer', 2 ** 53 - 1, bytes(110, 7, 0, 255, 255, 255, 255, 255, 255, 31)],
    ['-2^53, as a BigInt', -(2n ** 53n), bytes(110, 7, 1, 0, 0, 0, 0, 0, 0, 32)],
    ['a float', 1.5, bytes(70, 63, 248, 0, 0, 0, 0, 0, 0)],
    ['text beyond Latin-1', 'é€', bytes(109, 0, 0, 0, 5, 195, 169, 226, 130, 172)],
    ['text with a byte-order mark', '\ufeffa', bytes(109, 0, 0, 0, 4, 239, 187, 191, 97)],
    ['bytes that are not text', binary([255, 0]), bytes(109, 0, 0, 0, 2, 255, 0)],
    ['an atom', atom('é'), bytes(119, 2, 195, 169)],
    ['null and booleans', [null, true, false], bytes(108, 0, 0, 0, 3, a('nil'), a('true'), a('false'), 106)],
    ['an empty list', [], bytes(106)],
    ['a list of bytes', charList('ab'), bytes(107, 0, 2, 'ab')],
    ['a list of pairs', [[1, 2]], bytes(108, 0, 0, 0, 1, 107, 0, 2, 1, 2, 106)],
    ['a tuple of one number', tuple(3), bytes(104, 1, 97, 3)],
    ['an object', { k: 1 }, bytes(116, 0, 0, 0, 1, b('k'), 97, 1)],
    ['a map with typed keys', map([[tuple(), 1]]), bytes(116, 0, 0, 0, 1, 104, 0, 97, 1)],
    [
      'an atom and a text of one name',
      map([
        [atom('k'), 1],
        ['k', 2],
      ]),
      bytes(116, 0, 0, 0, 2, a('k'), 97, 1, b('k'), 97, 2),
    ],
    [
      'the keys 1 and 1.0',
      map([
        [1, 1],
        [float(1), 2],
      ]),
      bytes(116, 0, 0, 0, 2, 97, 1, 97, 1, ONE, 97, 2),
    ],
    [
      'a Date before 1970',
      new Date(-1500),
      bytes(complex('time', 5), 98, 255, 255, 255, 255, 98, 0, 15, 66, 62, 98, 0, 7, 161, 32),
    ],
    ['a RegExp', /a/i, bytes(complex('regex', 4), b('a'), 108, 0, 0, 0, 1, a('caseless'), 106)],
    ['an improper list', new ImproperList([1], 2), bytes(108, 0, 0, 0, 1, 97, 1, 97, 2)],
    ['a bit string', new BitString(binary([64]), 3), bytes(77, 0, 0, 0, 1, 3, 64)],
  ]) {
    it(name, () => {
      assert.deepEqual(encode(value), expected);
      assert.deepEqual(decode(expected), value);
      assert.equal(encode64(value), Buffer.from(expected).toString('base64'));
      assert.deepEqual(decode64(encode64(value)), value);
    });
  }
});

describe('encode', () => {
  it('casts what has no term of its own', () => {
    assert.deepEqual(encode(undefined), bytes(a('nil')));
    assert.deepEqual(encode({ gone: undefined }), bytes(116, 0, 0, 0, 0));
    assert.deepEqual(encode(new Set([1])), bytes(107, 0, 1, 1));
    assert.deepEqual(encode(Uint8Array.of(7).buffer), bytes(109, 0, 0, 0, 1, 7));
    assert.deepEqual(encode(Buffer.from('xyz').subarray(1)), bytes(b('yz')));
    assert.deepEqual(encode(map({ k: float(1) })), bytes(116, 0, 0, 0, 1, a('k'), ONE));
    assert.deepEqual(encode(Array(65536).fill(0)).subarray(0, 8), bytes(108, 0, 1, 0, 0, 97, 0));
  });

  it('can be called from a getter of the value', () => {
    const value = {
      get k() {
        return encode(1);
      },
    };
    assert.deepEqual(encode(value), bytes(116, 0, 0, 0, 1, b('k'), 109, 0, 0, 0, 3, 131, 97, 1));
  });

  it('throws for what no term stands for', () => {
    const cycle = {};
    cycle.self = cycle;
    const sameKeys = map([
      [1, 0],
      [1n, 0],
    ]);
    for (const value of [
      NaN,
      Infinity,
      Symbol('s'),
      () => {},
      new URL('a:b'),
      '\ud800',
      new Date(NaN),
      /a/y,
      cycle,
      sameKeys,
      new BitString(binary([]), 1),
    ]) {
      assert.throws(() => encode([value]), /Cannot encode/);
    }
    assert.throws(() => atom('a'.repeat(256)), /at most 255/);
    assert.throws(() => atom(1), /must be a string/);
    assert.throws(() => binary([256]), /0 to 255/);
  });
});

describe('decode', () => {
  for (const [name, input, expected] of [
    ['a Latin-1 atom', bytes(100, 0, 1, 233), atom('é')],
    ['a small Latin-1 atom', bytes(115, 2, 195, 169), atom('Ã©')],
    ["node-bertrpc's float", bytes(99, '5e-1'.padEnd(31, '\0')), 0.5],
    ['a small value under a large tag', bytes(111, 0, 0, 0, 2, 1, 0, 0), 0],
    ['a list whose tail is a list', bytes(108, 0, 0, 0, 1, 97, 1, 107, 0, 1, 2), [1, 2]],
    ['whole bytes under the tag of bit strings', bytes(77, 0, 0, 0, 1, 8, 'a'), 'a'],
    ['{bert,nil}', bytes(complex('nil', 2)), null],
    ['{bert,false}', bytes(complex('false', 2)), false],
    ['a dict', bytes(complex('dict', 3), 108, 0, 0, 0, 1, 104, 2, a('k'), 97, 1, 106), { k: 1 }],
    ["Python's string", bytes(complex('string', 4), a('UTF-8'), b('é')), 'é'],
    ['an unknown complex type', bytes(complex('what', 3), 106), tuple(atom('bert'), atom('what'), [])],
    [
      'a regex that JavaScript lacks',
      bytes(complex('regex', 4), b('('), 106),
      tuple(atom('bert'), atom('regex'), '(', []),
    ],
  ]) {
    it(`reads ${name}`, () => assert.deepEqual(decode(input), expected));
  }

  it('gives one object for each atom', () => {
    assert.equal(decode(bytes(a('ok'))), atom('ok'));
    assert.equal(decode(bytes(100, 0, 2, 'ok')), atom('ok'));
  });

  it('keeps __proto__ as a key', () => {
    const input = bytes(116, 0, 0, 0, 1, b('__proto__'), 116, 0, 0, 0, 1, b('admin'), a('true'));
    const value = decode(input);
    assert.equal(Object.getPrototypeOf(value), Object.prototype);
    assert.deepEqual(Object.entries(value), [['__proto__', { admin: true }]]);
    assert.deepEqual(encode(value), input);
  });

  it('does not share memory with its input', () => {
    const input = Buffer.from(bytes(109, 0, 0, 0, 1, 255));
    const value = decode(input);
    input.fill(0);
    assert.deepEqual(value, binary([255]));
  });

  it('inflates every kind of zlib block', () => {
    const random = seeded(1);
    const text = Array.from(
      { length: 40_000 },
      () => ['ab', 'term ', 'é', 'x'.repeat(300)][random(random(50) ? 3 : 4)],
    ).join('');
    const content = encode(text).subarray(1);
    for (const options of [{ level: 0 }, { strategy: constants.Z_FIXED }, { level: 9 }]) {
      assert.equal(decode(compressed(content, options)), text);
    }
  });

  for (const [name, input, message, options] of [
    ['nothing', new Uint8Array(), /cut short/],
    ['another version', Uint8Array.of(130, 106), /version 131 but found 130 at byte 0/],
    ['an unknown tag', bytes(104, 1, 121), /unknown tag 121 at byte 3/],
    ['bytes after the term', bytes(106, 0), /after the end/],
    ...[105, 108, 109, 111, 116].map((tag) => [
      `a length of 2^32-1 under ${tag}`,
      bytes(tag, 255, 255, 255, 255, 0),
      /cut short/,
    ]),
    ['NaN', bytes(70, 127, 248, 0, 0, 0, 0, 0, 0), /finite/],
    ['an atom that is not UTF-8', bytes(119, 1, 233), /not UTF-8/],
    ['a duplicate key', bytes(116, 0, 0, 0, 2, a('k'), 106, 100, 0, 1, 'k', 106), /duplicate/],
    ['a duplicate tuple key', bytes(116, 0, 0, 0, 2, 104, 0, 106, 104, 0, 106), /duplicate/],
    ['deep nesting', bytes('h\x01'.repeat(100_000), 106), /maxDepth \(512\)/],
    ['too many terms', bytes(107, 0, 3, 'abc'), /maxTerms/, { maxTerms: 3 }],
    ['too many bytes', bytes(b('abc')), /maxMessageSize/, { maxMessageSize: 8 }],
    ['too many bytes once inflated', compressed(Buffer.from([106]), {}, 2 ** 30), /maxMessageSize/],
    ['a wrong inflated size', compressed(Buffer.from([97, 1]), {}, 1), /declared size/],
  ]) {
    it(`refuses ${name}`, () => assert.throws(() => decode(input, options), { name: 'DecodeError', message }));
  }

  it('says what to do with text', () => {
    assert.throws(() => decode('g2o='), /decode64/);
    assert.throws(() => decode64('g2*='), /not base64 at byte 2/);
  });

  it('answers damaged bytes with a value or a DecodeError', () => {
    const random = seeded(2);
    const plain = encode([{ k: tuple(1.5, 2n ** 70n, atom('ok')) }, new Date(0), /a/, map([[1, 'text'.repeat(9)]])]);
    let refused = 0;
    for (let round = 0; round < 10_000; round++) {
      const input = Uint8Array.from(round % 4 ? plain : compressed(plain.subarray(1)));
      input[random(input.length)] = random(2) ? random(256) : 97 + random(24);
      try {
        decode(input, { lossless: round % 3 === 0 });
      } catch (error) {
        assert.ok(error instanceof DecodeError, `${Buffer.from(input).toString('hex')}: ${error.stack}`);
        refused++;
      }
    }
    assert.ok(refused > 1000);
  });
});

describe('0.0 and -0.0 as keys', () => {
  const zero = [70, 0, 0, 0, 0, 0, 0, 0, 0];
  const negative = [70, 128, 0, 0, 0, 0, 0, 0, 0];
  const mapOf = (...keys) => [116, 0, 0, 0, keys.length, ...keys.flatMap((key, i) => [...key, 97, i])];
  for (const [name, term] of [
    ['side by side', mapOf(zero, negative)],
    ['beside the integer', mapOf([97, 0], zero, negative)],
    ['alone', mapOf(negative)],
    ['inside tuples', mapOf([104, 1, ...zero], [104, 1, ...negative])],
    ['inside lists', mapOf([108, 0, 0, 0, 1, ...zero, 106], [108, 0, 0, 0, 1, ...negative, 106])],
    ['inside maps', mapOf(mapOf(zero), mapOf(negative))],
  ]) {
    it(`go back as they came: ${name}`, () => {
      assert.deepEqual(encode(decode(bytes(term))), bytes(term));
      assert.deepEqual(encode(decode(bytes(term), { lossless: true })), bytes(term));
    });
  }

  it('are each allowed once', () => assert.throws(() => decode(bytes(mapOf(negative, negative))), /duplicate/));

  it('keep the sign in a dict, which then stays a tuple', () => {
    const dict = decode(encode(tuple(atom('bert'), atom('dict'), [tuple(float(-0), 1)])));
    assert.equal(dict[2][0][0], -0);
  });
});

it('decodes URL-safe base64, with or without padding', () => {
  assert.deepEqual(decode64('g20AAAAC-_8'), Uint8Array.of(251, 255));
  assert.deepEqual(decode64('g20AAAAC-_8='), Uint8Array.of(251, 255));
});

it('names the path of a value that it cannot encode', () => {
  assert.throws(() => encode({ a: [1, map({ b: Symbol() })] }), /type Symbol, at value\.a\[1\]\.b$/);
});
