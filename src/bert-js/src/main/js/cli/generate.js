import { comment, identifier, key, literal } from './source.js';

/** The version of `Meta.schema()` that this understands. */
const VERSION = 1;

/** The connection itself sees to these. */
const BUILT_IN_MODULES = ['Auth', 'Meta'];

/** The names that a generated file needs for itself. */
const RESERVED_TYPES = 'Api AsyncGenerator Date Gateway Map Promise Record Schema Uint8Array __proto__'.split(' ');

const RESERVED_WORDS = `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof var void while with yield`.split(/\s+/);

/** The TypeScript for each kind of scalar in typed.js. */
const SCALARS = new Map([
  ['boolean', 'boolean'],
  ['bytes', 'Uint8Array'],
  ['float', 'number'],
  ['int', 'number'],
  ['long', 'bigint'],
  ['text', 'string'],
  ['time', 'Date'],
  ['void', 'void'],
]);

/**
 * Writes the TypeScript module for an answer of `Meta.schema()`.
 * @param {any} schema
 */
export function generate(schema) {
  if (schema?.version !== VERSION) {
    throw new Error(`The gateway's schema is not of version ${VERSION}: upgrade the package bert-gateway`);
  }
  return new Generator(schema).file();
}

class Generator {
  /** @type {any[]} */
  #types;

  /** @type {any[]} */
  #modules;

  /** @type {Map<string, string>} the identifier of each named type */
  #names = new Map();

  /** @type {Set<string>} the types that are variants of a union */
  #variants;

  /** @param {any} schema */
  constructor({ types, modules }) {
    this.#types = types;
    this.#modules = modules.filter((/** @type {any} */ module) => !BUILT_IN_MODULES.includes(module.name));
    const taken = new Set(RESERVED_TYPES);
    for (const { name } of types) {
      // A capital keeps it apart from keywords and from the kinds of scalars.
      this.#names.set(
        name,
        identifier(
          name.replace(/^[a-z]/, (/** @type {string} */ first) => first.toUpperCase()),
          taken,
        ),
      );
    }
    this.#variants = new Set(this.#types.flatMap((type) => type.variants ?? []).map((variant) => variant.name));
  }

  file() {
    return [
      '// Written by `bert-gateway generate`. Run that again instead of editing this file.',
      "import type { Gateway } from 'bert-gateway';",
      "import { bindSchema, type Schema } from 'bert-gateway/typed';",
      '',
      ...this.#types.flatMap((type) => [...comment([type.description]), ...this.#declaration(type), '']),
      'export interface Api {',
      ...this.#modules.flatMap((module) => this.#moduleDeclaration(module)),
      '}',
      '',
      '/** Gives the functions of a connection, or of a view from its `with`. */',
      'export function bind(gateway: Gateway): Api {',
      '  return bindSchema(gateway, schema);',
      '}',
      '',
      'const schema: Schema = {',
      '  types: {',
      ...this.#types.flatMap((type) => this.#definition(type)),
      '  },',
      '  modules: {',
      ...this.#modules.flatMap((module) => this.#moduleDefinition(module)),
      '  },',
      `  open: ${literal(this.#modules.filter((module) => module.open).map((module) => module.name))},`,
      '};',
      '',
    ].join('\n');
  }

  /** @param {any} type */
  #declaration(type) {
    const name = this.#names.get(type.name);
    if (type.kind === 'object' || type.kind === 'tuple') {
      const members = this.#fields(type)
        .filter((field) => field.java_name !== null)
        .flatMap((field) => [
          ...comment([field.description, constraintsOf(field.type)], '  '),
          `  ${key(field.java_name)}${field.optional ? '?' : ''}: ${this.#spell(field.type)};`,
        ]);
      return [`export interface ${name} {`, ...members, '}'];
    }
    const choices = [
      ...(type.values ?? []).map((/** @type {any} */ constant) => literal(constant.java_name)),
      ...(type.variants ?? []).map((/** @type {any} */ variant) => this.#spell(variant)),
    ];
    return [`export type ${name} = ${choices.join(' | ') || (type.kind === 'enum' ? 'never' : 'unknown')};`];
  }

  /** @param {any} type */
  #definition(type) {
    const head = `    ${this.#names.get(type.name)}: [${literal(type.kind)}`;
    const rows = [
      ...(type.values ?? []).map((/** @type {any} */ constant) => [constant.java_name, constant.value]),
      ...(type.variants ?? []).map((/** @type {any} */ variant) => this.#describe(variant)),
      ...this.#fields(type).map((field, position) => [
        field.java_name,
        type.kind === 'tuple' ? position : field.name,
        this.#describe(field.type),
      ]),
    ];
    return [`${head},`, ...rows.map((row) => `      ${literal(row)},`), '    ],'];
  }

  /**
   * Gives the fields, after one for the tag of a record or a struct. That is shown where it tells variants apart.
   * @param {any} type
   * @returns {any[]}
   */
  #fields({ name, tag, fields = [] }) {
    if (tag === undefined) {
      return fields;
    }
    const taken = new Set(fields.map((/** @type {any} */ field) => field.java_name));
    const shown = this.#variants.has(name) ? identifier('kind', taken) : null;
    return [{ name: '__struct__', java_name: shown, type: { kind: 'literal', value: tag, form: 'atom' } }, ...fields];
  }

  /** @param {any} module */
  #moduleDeclaration(module) {
    const members = [...functionsOf(module)].flatMap(([name, overloads]) =>
      overloads.flatMap((overload) => this.#signature(name, overload)),
    );
    const others = module.open ? ' & Record<string, (...args: unknown[]) => Promise<unknown>>' : '';
    return [...comment([module.description], '  '), `  ${key(module.name)}: {`, ...members, `  }${others};`];
  }

  /**
   * @param {string} name
   * @param {any} overload
   */
  #signature(name, { description, parameters, result, series }) {
    const taken = new Set(RESERVED_WORDS);
    const notes = [description];
    const list = parameters?.map((/** @type {any} */ { java_name, type }) => {
      const parameter = identifier(java_name, taken);
      notes.push(type.constraints && `${parameter}: ${constraintsOf(type)}`);
      return `${parameter}: ${this.#spell(type)}${this.#describe(type) === 'long' ? ' | number' : ''}`;
    }) ?? ['...args: unknown[]'];
    const outcome = series
      ? `AsyncGenerator<${this.#spell(result)}, void, undefined>`
      : `Promise<${this.#spell(result)}>`;
    return [...comment(notes, '    '), `    ${key(name)}(${list.join(', ')}): ${outcome};`];
  }

  /** @param {any} module */
  #moduleDefinition(module) {
    const members = [...functionsOf(module)].map(([name, overloads]) => {
      const signatures = overloads.map(({ name: wireName, parameters, result, series }) => [
        wireName,
        parameters?.map((/** @type {any} */ parameter) => this.#describe(parameter.type)) ?? [],
        this.#describe(result),
        ...(series ? [true] : []),
      ]);
      return `      ${key(name)}: ${literal(signatures)},`;
    });
    return [`    ${key(module.name)}: {`, ...members, '    },'];
  }

  /**
   * Spells a type in TypeScript.
   * @param {any} type
   * @returns {string}
   */
  #spell(type) {
    const text = this.#spellPresent(type);
    return type.nullable && text !== 'unknown' ? `${text} | null` : text;
  }

  /** @param {any} type */
  #spellPresent(type) {
    switch (type.kind) {
      case 'ref':
        return this.#names.get(type.name) ?? 'unknown';
      case 'literal':
        return literal(type.value);
      case 'list':
        return type.items.nullable ? `(${this.#spell(type.items)})[]` : `${this.#spell(type.items)}[]`;
      case 'map':
        return `${type.keys.kind === 'text' ? 'Record<string' : `Map<${this.#spell(type.keys)}`}, ${this.#spell(type.values)}>`;
      default:
        return SCALARS.get(String(this.#describe(type))) ?? 'unknown';
    }
  }

  /**
   * Gives a type as typed.js takes it.
   * @param {any} type
   * @returns {import('../typed.js').Type}
   */
  #describe(type) {
    switch (type.kind) {
      case 'ref':
        return this.#names.get(type.name) ?? 'any';
      case 'literal':
        return ['is', type.value, type.form === 'atom'];
      case 'list':
        return ['list', this.#describe(type.items)];
      case 'map':
        return [type.keys.kind === 'text' ? 'record' : 'map', this.#describe(type.keys), this.#describe(type.values)];
      case 'integer':
        return type.bits <= 32 ? 'int' : 'long';
      default:
        return SCALARS.has(type.kind) ? type.kind : 'any';
    }
  }
}

/**
 * Groups the functions that a WebSocket can carry by their Java names. Where Java tells two apart only by the types
 * of their parameters, they go by their names on the wire.
 * @param {{ functions: any[] }} module
 */
function functionsOf({ functions }) {
  const callable = functions.filter((overload) => !overload.byte_stream);
  /** @type {Map<string, any[]>} */
  const byName = new Map();
  for (const overload of callable) {
    const clashes = callable.some(
      (other) =>
        other !== overload &&
        [other.java_name, other.name].includes(overload.java_name) &&
        other.parameters?.length === overload.parameters?.length,
    );
    const name = clashes ? overload.name : overload.java_name;
    byName.set(name, [...(byName.get(name) ?? []), overload]);
  }
  return byName;
}

/** @param {{ constraints?: { name: string, attributes: Record<string, unknown> }[] }} type */
function constraintsOf({ constraints = [] }) {
  const spelled = constraints.map(({ name, attributes }) => {
    const values = Object.entries(attributes).map(([attribute, value]) => `${attribute} = ${value}`);
    return values.length > 0 ? `${name}(${values.sort().join(', ')})` : name;
  });
  return spelled.join(', ');
}
