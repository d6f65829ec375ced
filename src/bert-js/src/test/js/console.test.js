import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { atom, binary, BitString, charList, float, map, Opaque, tuple } from '../../main/js/bert.js';
import { hexDump, readPasted } from '../../main/js/console/bytes.js';
import { parseTerms } from '../../main/js/console/erlang-parser.js';
import { printTerm } from '../../main/js/console/erlang-printer.js';
import { printForPage } from '../../main/js/console/javascript.js';
import { parseJsonValues, printJson } from '../../main/js/console/json.js';
import { bytes } from './support.js';

describe('Erlang syntax', () => {
  for (const [text, expected] of [
    ['  % nothing\n', []],
    ['\ufeff1_000,\u00a0-16#fF, $a, $\\n, 2.0e1.\r\n', [1000, -255, 97, 10, float(20)]],
    ['"a" "\\x{20ac}\\101\\^a"', [charList('a€A\x01')]],
    [
      '<<"é">>, <<"é"/utf8, 1>>, <<256:16, 1:1>>',
      [binary([233]), binary([195, 169, 1]), new BitString(binary([1, 0, 128]), 1)],
    ],
    ['[1 | [2]], #{a => 1, a => 2}', [[1, 2], map({ a: 2 })]],
  ]) {
    it(`reads ${JSON.stringify(text)}`, () => assert.deepEqual(parseTerms(text), expected));
  }

  for (const [text, message] of [
    ['{1,\n 2', /Expected "," or "}" but found the end \(line 2, column 3\)/],
    ['1 2', /Expected ","/],
    ['Ada', /variable.*'Ada'/],
    ['"open', /not closed/],
    ['“Ada”', /found "“"/],
    ['#{a: 1}', /Expected "=>"/],
    ['<<"€">>', /\/utf8/],
    ['<<256>>', /does not fit in 8 bits/],
    ['<<1:99999999999>>', /size/],
    ['2#12', /base 2/],
    ['1.0e999', /too large/],
    ['"\\x{110000}"', /not a character/],
    ['['.repeat(5000), /too deep/],
  ]) {
    it(`refuses ${text.slice(0, 20)}`, () => assert.throws(() => parseTerms(text), { name: 'SyntaxError', message }));
  }

  it('prints short terms on a line and long ones indented', () => {
    assert.equal(
      printTerm(tuple(atom('Ok'), binary('é'), float(1e21), [1, 2], charList('text'))),
      `{'Ok', <<"é"/utf8>>, 1.0e21, [1, 2], "text"}`,
    );
    const long = 'x'.repeat(70);
    assert.equal(printTerm(map({ a: binary(long), b: [] })), `#{\n  a => <<"${long}">>,\n  b => []\n}`);
    assert.equal(printTerm(new Opaque('pid', binary([88]))), '#Pid<58>');
  });

  it('prints characters that would reorder or hide text as escapes', () => {
    assert.equal(printTerm(atom('a\u202eb')), "'a\\x{202e}b'");
  });
});

describe('JSON', () => {
  it('reads values between commas', () => {
    assert.deepEqual(parseJsonValues(' 1, {"a": [null]}'), [1, { a: [null] }]);
    assert.throws(() => parseJsonValues('{a: 1}'), SyntaxError);
  });

  it('prints what JSON.stringify would lose', () => {
    assert.equal(
      printJson([2n ** 64n, atom('ok'), binary([255]), map([[1, /a/i]]), new Date(0)]).replace(/\s/g, ''),
      '[18446744073709551616,"ok",[255],[[1,"/a/i"]],"1970-01-01T00:00:00.000Z"]',
    );
  });
});

describe('pasted bytes', () => {
  for (const text of [
    'g2Hw',
    ' "g2Hw"\r\n',
    '\ufeff8361F0',
    '0x83 0x61 0xf0',
    '83:61:f0',
    '\\x83\\x61\\xf0',
    '<<131,97,\n240>>',
    '[131, 97, 240]',
    '00000003 8361f0',
    'AAAAA4Nh8A',
    hexDump(bytes(97, 240)),
  ]) {
    it(`reads ${JSON.stringify(text)}`, () => assert.deepEqual(readPasted(text).bytes, bytes(97, 240)));
  }

  it('reads the base64 of URLs', () => assert.deepEqual(readPasted('g2L_____').bytes, bytes(98, 255, 255, 255, 255)));

  it('names what is wrong', () => {
    assert.throws(() => readPasted('83610'), /odd number/);
    assert.throws(() => readPasted('g2*'), /neither/);
    assert.throws(() => readPasted('<<131,256>>'), /0 to 255/);
  });
});

it('a request as JavaScript imports only what it uses and holds no token', () => {
  const request = { kind: 'call', module: "It's", name: 'f', args: parseTerms('{ok, <<"tuple(">>}, 2.0') };
  assert.equal(
    printForPage(request, 'https://example.test/bert/', 'token'),
    `import { connect, atom, float, tuple } from 'https://example.test/bert/bert.js';

const gateway = await connect('wss://example.test/bert/ws', { token: prompt('Token') });
console.log(await gateway.call('It\\'s', 'f', tuple(atom('ok'), 'tuple('), float(2)));
`,
  );
});
