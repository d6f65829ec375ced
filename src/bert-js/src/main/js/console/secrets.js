import { Atom, ImproperList, Tuple } from '../bert.js';
import { fromUtf8 } from '../text.js';
import { ANY } from './schema.js';
import { parseArguments, printArguments, toTerms } from './syntax.js';

/** @import { Draft } from './composer.js' */
/** @import { Schema, Type } from './schema.js' */

const SECRET_NAME =
  /pass(word|wd|phrase|code)|secret|credential|token(?!s)|(api|access|private|signing) ?key|card ?number|\b(auth|authenticate|authorization|log ?in|sign ?in|pass|pwd|pin|otp|totp|jwt|bearer|cookie|session ?id|cvc|cvv)\b/;

const SECRET_TEXT = /eyJ[\w-]{8,}\.|\bBearer +\S{8}|\bBasic +[\w+/]{12}|PRIVATE KEY-----|:\/\/[^\s/:@]+:[^\s/@]+@/;

/** A shorter password would be found inside harmless words. */
const SHORTEST_PART = 6;

/** Takes secrets out of what is stored or put into a link. */
export class Secrets {
  /** @type {Set<string>} */
  #logins = new Set();

  /**
   * The latest schema that had each module. After a logout, a module's parameters are as secret as before.
   * @type {Map<string, Schema>}
   */
  #schemas = new Map();

  /** @param {string} login a token or a password */
  add(login) {
    if (login) {
      this.#logins.add(login);
    }
  }

  /** @param {Schema} schema */
  learn(schema) {
    schema.modules.forEach(({ name }) => this.#schemas.set(name, schema));
  }

  /**
   * Returns a draft in which each secret value is empty.
   * @param {Draft} draft
   * @returns {Draft}
   */
  strip({ module, name, syntax, text, withheld }) {
    const kept = this.#stripText(module, name, syntax, text);
    const [keptModule, keptName] = [module, name].map((each) => (this.#isSecretText(each) ? '' : each));
    return { module: keptModule, name: keptName, syntax, text: kept, withheld: Boolean(withheld) || kept !== text };
  }

  /**
   * @param {string} module
   * @param {string} name
   * @param {string} syntax
   * @param {string} text
   */
  #stripText(module, name, syntax, text) {
    const schema = this.#schemas.get(module);
    const overloads = schema?.find(module, name).map(({ parameters = [] }) => parameters) ?? [];
    const all = isSecretName(module) || isSecretName(name);
    const suspect = this.#isSecretText(text) || isSecretName(text);
    try {
      const args = toTerms(parseArguments(text, syntax));
      const parameters = overloads.find(({ length }) => length === args.length);
      // With too few or too many arguments, any of them may be the secret one.
      const misplaced = !parameters && overloads.flat().some((field) => hasSecret(field, schema));
      const stripped = args.map((term, i) =>
        this.#stripTerm(term, parameters?.[i].type, all || misplaced || isSecretName(parameters?.[i].name), schema),
      );
      const printed = printArguments(stripped, syntax);
      // Printing also drops comments.
      return suspect || printed !== printArguments(args, syntax) ? printed : text;
    } catch {
      return all || suspect || overloads.flat().some((field) => hasSecret(field, schema)) ? '' : text;
    }
  }

  /**
   * @param {unknown} term
   * @param {Type | undefined} type
   * @param {boolean} secret whether it stands in a secret place
   * @param {Schema | undefined} schema
   * @returns {unknown}
   */
  #stripTerm(term, type = ANY, secret, schema) {
    const { kind, items, values, variants, ...definition } = schema?.resolve(type) ?? type;
    const shapes = variants?.map((variant) => schema?.resolve(variant) ?? ANY) ?? [definition];
    /** @type {(part: unknown, type: Type | undefined, name?: string) => unknown} */
    const inner = (part, partType, name) => this.#stripTerm(part, partType, secret || isSecretName(name), schema);
    /** @type {(key: unknown, part: unknown) => unknown} */
    const member = (key, part) => {
      const field = shapes.flatMap(({ fields = [] }) => fields).find(({ name }) => isSameName(name, textOf(key)));
      return inner(part, kind === 'map' ? values : field?.type, textOf(key));
    };
    const text = textOf(term);
    if (text !== undefined && this.#isSecretText(text)) {
      return '';
    }
    if (term instanceof Map) {
      return new Map([...term].map(([key, part]) => [this.#stripTerm(key, ANY, false, schema), member(key, part)]));
    }
    if (term instanceof Tuple) {
      const { tag, fields } = shapes.find((shape) => shape.tag === textOf(term[0])) ?? shapes[0] ?? ANY;
      // A pair of a property list.
      if (term.length === 2 && !secret && !fields && textOf(term[0])) {
        return Tuple.of(inner(term[0], ANY), member(term[0], term[1]));
      }
      return Tuple.from(term, (part, i) => {
        const field = fields?.[tag ? i - 1 : i];
        return i === 0 && tag && tag === textOf(part) ? part : inner(part, field?.type ?? items, field?.name);
      });
    }
    if (Array.isArray(term)) {
      return secret && text ? [] : term.map((part) => inner(part, items));
    }
    if (term instanceof ImproperList) {
      return new ImproperList(
        term.elements.map((part) => inner(part, ANY)),
        inner(term.tail, ANY),
      );
    }
    const harmless =
      kind === 'enum' || kind === 'literal' || (term instanceof Atom && /^(nil|true|false)$/.test(term.name));
    return !secret || harmless ? term : typeof term === 'number' || typeof term === 'bigint' ? 0 : '';
  }

  /** @param {string} text */
  #isSecretText(text) {
    const holds = (/** @type {string} */ login) =>
      login.length < SHORTEST_PART ? text === login : text.includes(login);
    return SECRET_TEXT.test(text) || [...this.#logins].some(holds);
  }
}

/** @param {string} name in camelCase, snake_case or the like */
function isSecretName(name = '') {
  return SECRET_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])|[\W_]+/g, ' ').toLowerCase());
}

/**
 * @param {string} wireName
 * @param {string} key
 */
function isSameName(wireName, key = '') {
  return wireName.replaceAll('_', '').toLowerCase() === key.replaceAll('_', '').toLowerCase();
}

/**
 * Tells whether a parameter or a field has a secret name, or leads to one that has.
 * @param {{ name?: string, type?: Type }} field
 * @param {Schema | undefined} schema
 * @param {Set<Type>} seen
 * @returns {boolean}
 */
function hasSecret({ name, type = ANY }, schema, seen = new Set()) {
  const definition = schema?.resolve(type) ?? type;
  if (isSecretName(name) || seen.has(definition)) {
    return isSecretName(name);
  }
  seen.add(definition);
  const { kind, items, values, variants = [], fields = [] } = definition;
  const parts = [items, kind === 'map' ? values : undefined, ...variants].map((part) => ({ type: part }));
  return [...fields, ...parts].some((part) => hasSecret(part, schema, seen));
}

/**
 * Returns the text of an atom, a binary or a list of characters.
 * @param {unknown} term
 */
function textOf(term) {
  if (
    Array.isArray(term) &&
    term.length > 0 &&
    term.every((code) => Number.isInteger(code) && code >= 0 && code < 0x110000)
  ) {
    return term.map((code) => String.fromCodePoint(code)).join('');
  }
  return term instanceof Atom ? term.name : term instanceof Uint8Array ? fromUtf8(term) : undefined;
}
