import { atom, float, Tuple, tuple } from '../bert.js';
import { exampleNumber, NUMBER_RULES } from './example-number.js';
import { exampleText, TEXT_RULES } from './example-text.js';
import { exampleTime, TIME_RULES } from './example-time.js';
import { ANY, hasRule, sizeOf } from './schema.js';
import { printArguments } from './syntax.js';

/** @import { Field, Schema, Signature, Type } from './schema.js' */

const NOT_NULL = ['NotNull', 'NotEmpty', 'NotBlank'];

const KNOWN_RULES = new Set([
  ...'Null AssertTrue AssertFalse Size Length CodePointLength UniqueElements'.split(' '),
  ...[NOT_NULL, NUMBER_RULES, TEXT_RULES, TIME_RULES].flat(),
]);

/** After so many values, whatever may be left out is. */
const ENOUGH_VALUES = 60;

const MAX_VALUES = 2000;

/** For a parameter that is a kind of `Term`. @type {Map<string | undefined, unknown>} */
const TERMS = new Map(
  Object.entries({
    atom: atom('ok'),
    binary: 'text',
    float: float(1.5),
    list: [1, 2],
    map: new Map(),
    regex: /^a/,
    tuple: tuple(1, 2),
  }),
);

/**
 * Returns arguments that bind and meet the constraints.
 * @param {Schema} schema
 * @param {Signature} signature
 * @param {string} syntax the one to prefer; what JSON cannot say is said in Erlang
 * @returns {{ syntax: string, text: string, doubts: string[] }} with the names of the values that may not do
 */
export function exampleOf(schema, signature, syntax) {
  const writer = new Writer(schema, syntax === 'json');
  const args = (signature.parameters ?? []).map(({ type, name }) => writer.value(type, name, 0));
  return syntax === 'json' && writer.needsErlang
    ? exampleOf(schema, signature, 'erlang')
    : { syntax, text: printArguments(args, syntax), doubts: [...new Set(writer.doubts)] };
}

class Writer {
  /** @type {string[]} */
  doubts = [];

  needsErlang = false;

  /** The definitions around the value that is being made. @type {Set<Type>} */
  #around = new Set();

  #count = 0;
  #schema;
  #json;

  /**
   * @param {Schema} schema
   * @param {boolean} json
   */
  constructor(schema, json) {
    this.#schema = schema;
    this.#json = json;
  }

  /**
   * @param {Type} type
   * @param {string} name
   * @param {number} index which of several different examples, since a set or a map drops equal ones
   * @returns {unknown}
   */
  value(type, name, index) {
    const definition = this.#schema.resolve(type);
    const spare = this.#around.size > 0 && !hasRule(type, ...NOT_NULL);
    if (hasRule(type, 'Null') || (spare && type.nullable && this.#count > ENOUGH_VALUES)) {
      return null;
    }
    if (this.#around.has(definition) || ++this.#count > MAX_VALUES) {
      return spare ? null : this.#doubt(name, null);
    }
    const known = this.doubts.length;
    if (type.constraints?.some((constraint) => !KNOWN_RULES.has(constraint.name))) {
      this.doubts.push(name);
    }
    const value = this.#make(definition, name, index);
    // Null meets every constraint but those that forbid it.
    if (type.nullable && (this.doubts.length > known || definition.kind === 'any')) {
      this.doubts.length = known;
      return null;
    }
    return value;
  }

  /**
   * @param {Type} type
   * @param {string} name
   * @param {number} index
   */
  #make(type, name, index) {
    switch (type.kind) {
      case 'boolean':
        return !hasRule(type, 'AssertFalse') && (hasRule(type, 'AssertTrue') || index % 2 === 0);
      case 'integer':
        return BigInt(exampleNumber(type, true, index) ?? this.#doubt(name, 1));
      case 'float':
        return float(Number(exampleNumber(type, false, index) ?? this.#doubt(name, 1.5)));
      case 'text':
      case 'bytes':
        return exampleText(type, name, index) ?? this.#doubt(name, 'text');
      case 'time':
        return this.#json ? exampleTime(type, index).toISOString() : exampleTime(type, index);
      case 'literal':
        return type.value;
      case 'enum':
        return type.values?.[index % type.values.length]?.value ?? null;
      case 'list':
        return this.#several(type, type.items, (items, i) => this.value(items, name, index + i));
      case 'map':
        this.needsErlang ||= type.keys?.kind !== 'text';
        return new Map(
          this.#several(type, type.values, (values, i) => [
            this.value({ ...(type.keys ?? ANY), nullable: false }, name, index + i),
            this.value(values, name, 0),
          ]),
        );
      case 'union':
        return this.value(this.#simplest(type.variants ?? []), name, index);
      case 'object':
      case 'tuple':
        return this.#record(type, index);
      default:
        return this.#term(type, name, index);
    }
  }

  /**
   * @template T
   * @param {Type} type a list or a map
   * @param {Type | undefined} content
   * @param {(content: Type, i: number) => T} make
   */
  #several(type, content = ANY, make) {
    const { min, max } = sizeOf(type);
    const definition = this.#schema.resolve(content);
    const recurs = (definition.variants ?? [content]).every((each) => this.#around.has(this.#schema.resolve(each)));
    const usual = recurs || this.#count > ENOUGH_VALUES ? 0 : 1;
    return Array.from({ length: Math.min(Math.max(usual, min), max, MAX_VALUES + 1) }, (_, i) => make(content, i));
  }

  /**
   * Returns the variant that is least likely to lead back to its union.
   * @param {Type[]} variants
   */
  #simplest(variants) {
    const cost = (/** @type {Type} */ variant) => {
      const definition = this.#schema.resolve(variant);
      const nested = (definition.fields ?? [])
        .map(({ type }) => this.#schema.resolve(type.items ?? type))
        .filter(({ fields, variants: inner }) => fields ?? inner);
      return this.#around.has(definition) ? MAX_VALUES : nested.length;
    };
    return variants.toSorted((a, b) => cost(a) - cost(b))[0] ?? ANY;
  }

  /**
   * @param {Type} definition
   * @param {number} index
   */
  #record(definition, index) {
    const { kind, tag, fields = [] } = definition;
    this.#around.add(definition);
    /** @type {[Field, unknown][]} */
    const members = fields.map((field) => [field, this.value(field.type, field.name, index)]);
    this.#around.delete(definition);
    this.needsErlang ||= kind === 'tuple' || Boolean(tag);
    if (kind === 'tuple') {
      return Tuple.from([...(tag ? [atom(tag)] : []), ...members.map(([, value]) => value)]);
    }
    const present = members.filter(([field, value]) => value !== null || !field.optional);
    const entries = present.map(([field, value]) => /** @type {[string, unknown]} */ ([field.name, value]));
    if (tag) {
      entries.unshift(['__struct__', atom(tag)]);
    }
    return new Map(entries.map(([key, value]) => [atom(key), value]));
  }

  /**
   * @param {Type} type
   * @param {string} name
   * @param {number} index
   */
  #term(type, name, index) {
    if (TERMS.has(type.format)) {
      this.needsErlang = true;
      return TERMS.get(type.format);
    }
    const digits = [undefined, 'number', 'integer'].includes(type.format)
      ? exampleNumber(type, true, index)
      : undefined;
    return BigInt(digits ?? this.#doubt(name, 1));
  }

  /**
   * @template T
   * @param {string} name
   * @param {T} guess
   */
  #doubt(name, guess) {
    this.doubts.push(name);
    return guess;
  }
}
