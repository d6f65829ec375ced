/** @typedef {{ name: string, attributes?: Record<string, any> }} Constraint */

/**
 * A type where it is mentioned, or the definition of a named one.
 * @typedef {object} Type
 * @property {string} kind
 * @property {string} [name]
 * @property {string} [description]
 * @property {boolean} [nullable]
 * @property {Constraint[]} [constraints]
 * @property {number} [bits]
 * @property {string} [format]
 * @property {string} [example]
 * @property {string} [pattern]
 * @property {string} [value]
 * @property {string} [tag]
 * @property {Type} [items]
 * @property {Type} [keys]
 * @property {any} [values] the type of a map's values, or an enum's constants
 * @property {Field[]} [fields]
 * @property {Type[]} [variants]
 */

/** @typedef {{ name: string, type: Type, description?: string, optional?: boolean }} Field also a parameter */

/**
 * @typedef {object} Signature
 * @property {string} name
 * @property {string} [java_name]
 * @property {string} [description]
 * @property {Field[]} [parameters] absent if it has any arity
 * @property {Type} result
 * @property {boolean} [series]
 * @property {boolean} [byte_stream]
 */

/** @typedef {{ name: string, description?: string, open?: boolean, functions: Signature[] }} Module */

/** @type {Type} */
export const ANY = { kind: 'any' };

/** The answer of `Meta.schema()`. */
export class Schema {
  #types;

  /** @param {{ modules?: Module[], types?: Type[] }} answer */
  constructor({ modules = [], types = [] } = {}) {
    this.modules = modules;
    this.#types = new Map(types.map((type) => [type.name, type]));
  }

  /** @param {string} name */
  module(name) {
    return this.modules.find((each) => each.name === name);
  }

  /**
   * Returns a function of each arity that has a name.
   * @param {string} module
   * @param {string} name
   */
  find(module, name) {
    return this.module(module)?.functions.filter((each) => each.name === name) ?? [];
  }

  /**
   * Returns the definition that a reference names, and any other type as it is.
   * @param {Type} type
   */
  resolve(type) {
    return type.kind === 'ref' ? (this.#types.get(type.name) ?? ANY) : type;
  }
}

/**
 * Returns the attributes of each of a type's constraints that has one of some names.
 * @param {Type} type
 * @param {...string} names
 */
export function rulesOf(type, ...names) {
  return (type.constraints ?? []).filter(({ name }) => names.includes(name)).map(({ attributes }) => attributes ?? {});
}

/**
 * @param {Type} type
 * @param {...string} names
 */
export function hasRule(type, ...names) {
  return rulesOf(type, ...names).length > 0;
}

/**
 * Returns how long a text, a list or a map may be.
 * @param {Type} type
 */
export function sizeOf(type) {
  const rules = rulesOf(type, 'Size', 'Length', 'CodePointLength');
  return {
    min: Math.max(Number(hasRule(type, 'NotEmpty', 'NotBlank')), ...rules.map(({ min = 0 }) => Number(min))),
    max: Math.min(...rules.map(({ max = Infinity }) => Number(max))),
  };
}
