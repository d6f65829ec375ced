import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { exampleNumber } from '../../main/js/console/example-number.js';
import { exampleText } from '../../main/js/console/example-text.js';
import { exampleOf } from '../../main/js/console/examples.js';
import { fromFragment, toFragment } from '../../main/js/console/memory.js';
import { Schema } from '../../main/js/console/schema.js';
import { Secrets } from '../../main/js/console/secrets.js';

const TEXT = { kind: 'text' };
const ref = (name) => ({ kind: 'ref', name });
const fields = (types) => Object.entries(types).map(([name, type]) => ({ name, type }));
const ruled = (kind, rules) => ({
  kind,
  constraints: Object.entries(rules).map(([name, attributes]) => ({ name, attributes })),
});

describe('examples', () => {
  for (const [rules, whole, expected] of [
    [{ Min: { value: 2n ** 63n - 1n } }, true, '9223372036854775807'],
    [{ Negative: {} }, true, '-1'],
    [{ DecimalMin: { value: '2.5' } }, true, '3'],
    [{ Positive: {}, DecimalMax: { value: '1E-2', inclusive: false } }, false, '0.009'],
    [{ Digits: { integer: 0, fraction: 2 } }, false, '0.9'],
    [{ Min: { value: 2 }, Max: { value: 1 } }, true, undefined],
  ]) {
    it(`${Object.keys(rules)} gives ${expected}`, () =>
      assert.equal(exampleNumber(ruled('integer', rules), whole, 0), expected));
  }

  for (const pattern of [
    /^[\w-.]+@([\w-]+\.)+[\w-]{2,4}$/,
    /^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[@$!%*?&])[A-Za-z\d@$!%*?&]{8,}$/,
    /^((25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(25[0-5]|2[0-4]\d|1?\d?\d)$/,
    /^(?<quote>['"])[^'"]+\k<quote>$/,
    /^(?!text)[\u0400-\u04ff]{3}$/,
  ]) {
    it(`a text matches ${pattern}`, () =>
      assert.match(exampleText(ruled('text', { Pattern: { regexp: pattern.source } }), 'value', 0), pattern));
  }

  it('names what it cannot know, unless that may be null', () => {
    const iban = ruled('text', { Iban: {} });
    const unreadable = ruled('text', { Pattern: { regexp: '\\p{InGreek}' } });
    const parameters = fields({ from: iban, to: { ...iban, nullable: true }, word: unreadable });
    assert.deepEqual(exampleOf(new Schema(), { parameters }, 'json'), {
      syntax: 'json',
      text: '"text", null, "text"',
      doubts: ['from', 'word'],
    });
  });

  it('ends for types that all require each other', () => {
    const names = [...'abcdefghijklmnop'];
    const all = fields(Object.fromEntries(names.map((name) => [name, { ...ruled('ref', { NotNull: {} }), name }])));
    const schema = new Schema({ types: names.map((name) => ({ name, kind: 'object', fields: all })) });
    assert.notDeepEqual(exampleOf(schema, { parameters: [all[0]] }, 'erlang').doubts, []);
  });
});

describe('secrets', () => {
  const secrets = new Secrets();
  secrets.add('my-own-login');
  secrets.learn(
    new Schema({
      modules: [
        {
          name: 'M',
          functions: [
            { name: 'join', parameters: fields({ user: TEXT, new_password: TEXT }) },
            { name: 'save', parameters: fields({ accounts: { kind: 'list', items: ref('Account') } }) },
          ],
        },
      ],
      types: [{ name: 'Account', kind: 'tuple', tag: 'account', fields: fields({ name: TEXT, pin: TEXT }) }],
    }),
  );
  secrets.learn(new Schema());

  for (const [name, text, expected, syntax = 'erlang'] of [
    ['f', '1,2 % as typed', '1,2 % as typed'],
    ['f', '{1, ', '{1, '],
    ['f', '#{max_tokens => 5, shipping => 1}', '#{max_tokens => 5, shipping => 1}'],
    ['join', 'ada, "hunter2"', 'ada, []'],
    ['join', 'hunter2', '<<>>'],
    ['join', 'ada, <<"hunt', ''],
    ['save', '[{account, ada, 1234}]', '[{account, ada, 0}]'],
    ['save', '[{account, ada, 12', ''],
    ['logIn', '{ada, hunter2}', '{<<>>, <<>>}'],
    ['f', '[{api_key, k}, {size, 1}]', '[{api_key, <<>>}, {size, 1}]'],
    ['f', '{"a": {"clientSecret": "s", "b": 2.5}}', '{"a": {"clientSecret": "", "b": 2.5}}', 'json'],
    ['f', '"is my-own-login", 1 % my-own-login', '<<>>, 1'],
    ['f', '"eyJhbGciOiJub25lIn0.e30.", "postgres://a:b@host"', '"", ""', 'json'],
  ]) {
    it(`${name}(${text}) is kept as ${expected}`, () =>
      assert.deepEqual(secrets.strip({ module: 'M', name, syntax, text }), {
        module: 'M',
        name,
        syntax,
        text: expected,
        withheld: text !== expected,
      }));
  }
});

it('a link gives back its draft, and any other fragment none', () => {
  const draft = { module: 'a&b', name: '#é', syntax: 'json', text: '"1 + 1 %",\n2', withheld: false };
  assert.deepEqual(fromFragment(toFragment(draft)), draft);
  assert.equal(fromFragment('#%zz'), undefined);
});
