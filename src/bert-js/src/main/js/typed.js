import { fromComplex, fromLiteral, toObject } from './complex.js';
import { protocolError } from './errors.js';
import { Atom, atom, Float, isA, Tuple } from './terms.js';
import { fromUtf8, toUtf8 } from './text.js';

/** @import { Gateway } from './gateway.js' */

/**
 * A type as a generated file spells it: a scalar's kind, the name of another type, or one of
 * - `['list', items]`, `['record', 'text', values]`, `['map', keys, values]`, `['union', ...names]`
 * - `['enum', ...[name, value on the wire]]`
 * - `['object' or 'tuple', ...[name, key or position on the wire, type]]`, where a field without a name is not shown
 * - `['is', text, whether it is an atom]`, the one value of a field that tells variants apart
 * @typedef {string | readonly any[]} Type
 */

/** @typedef {readonly [name: string, parameters?: readonly Type[], result?: Type, series?: boolean]} Signature */

/**
 * @typedef {object} Schema
 * @property {Record<string, Type>} types
 * @property {Record<string, Record<string, readonly Signature[]>>} modules the overloads of each function
 * @property {readonly string[]} open the modules that may have further functions
 */

/**
 * Gives the modules of a gateway as objects. It is for the files that `bert-gateway generate` writes.
 * @param {Gateway} gateway
 * @param {Schema} schema
 * @returns {any}
 */
export function bindSchema(gateway, { types, modules, open }) {
  /** @type {(module: string, overloads: readonly Signature[]) => (...args: unknown[]) => unknown} */
  const functionOf =
    (module, overloads) =>
    (...args) => {
      const [name, parameters, result, series] =
        overloads.find((overload) => overload[1]?.length === args.length) ?? overloads[0];
      const label = ` of ${module}.${name}`;
      const write = () =>
        args.map((value, i) => convert(value, parameters?.[i], `args[${i}]`, { types, label, out: true }));
      const read = (/** @type {unknown} */ value) => convert(value, result, 'result', { types, label });
      if (!series) {
        return (async () => read(await gateway.call(module, name, ...write())))();
      }
      const values = gateway.subscribe(module, name, ...write());
      const next = values.next.bind(values);
      values.next = async () => {
        const step = await next();
        try {
          return step.done ? step : { done: false, value: read(step.value) };
        } catch (error) {
          return values.throw(error);
        }
      };
      return values;
    };
  return mapValues(modules, (functions, module) => {
    const known = mapValues(functions, (overloads) => functionOf(module, overloads));
    // With a function "then", a module would be taken for a promise.
    const get = (/** @type {any} */ _, /** @type {any} */ name) =>
      name in known || name === 'then' || typeof name !== 'string' ? known[name] : functionOf(module, [[name]]);
    return open.includes(module) ? new Proxy(known, { get }) : known;
  });
}

/**
 * Turns what `decode` gave into a value of a type, or with `out` such a value into what `encode` takes.
 * @param {unknown} given
 * @param {Type | undefined} type
 * @param {string} path
 * @param {{ types: Schema['types'], label: string, out?: boolean }} context
 * @returns {any}
 */
function convert(given, type, path, context) {
  const { types, label, out } = context;
  const [kind, ...details] = (typeof type === 'string' ? (types[type] ?? [type]) : type) ?? ['any'];
  if (kind === 'any') {
    return given;
  }
  /** @type {any} */
  const value = out ? given : simplify(given, kind);
  const expect = (/** @type {unknown} */ holds) => {
    if (!holds) {
      const problem = `Expected ${typeof type === 'string' ? type : kind} at ${path}${label}`;
      throw out ? new TypeError(problem) : protocolError(problem);
    }
    return value;
  };
  /** @type {(part: unknown, type: Type, step: unknown) => any} */
  const inner = (part, partType, step) => convert(part, partType, `${path}.${step}`, context);
  // An argument may be an instance of a class with getters, but what every object inherits is no field.
  /** @type {(field: any[], key?: any) => any} */
  const valueOf = (field, key = field[+!out]) =>
    Object.hasOwn(value, key) || (out && !(key in {})) ? value[key] : undefined;
  if (kind === 'is') {
    return out && details[1] ? atom(details[0]) : details[0];
  }
  if (kind === 'void' || value === null || given === undefined) {
    return kind === 'void' ? undefined : value;
  }
  switch (kind) {
    case 'float':
      expect(typeof value === 'number');
      return out ? new Float(value) : value;
    case 'int':
      return expect(Number.isSafeInteger(value));
    case 'long':
      return BigInt(expect(typeof value === 'bigint' || Number.isSafeInteger(value)));
    case 'boolean':
      // As the key of an object it is text.
      return `${expect(/^(true|false)$/.test(value))}` === 'true';
    case 'time':
      return expect(isA(value, Date));
    case 'bytes':
      return typeof value === 'string' ? toUtf8(value) : expect(isA(value, Uint8Array));
    case 'text':
      return !out && Array.isArray(value)
        ? value.map((code) => String.fromCodePoint(code)).join('')
        : `${expect(typeof value === 'string' || (!out && (typeof value === 'boolean' || value instanceof Atom)))}`;
    case 'enum': {
      const constant = details.find((pair) => `${pair[+!out]}` === `${value}`);
      expect(constant);
      return constant[+!!out];
    }
    case 'list':
      return [...expect(Array.isArray(value))].map((item, i) => inner(item, details[0], i));
    case 'record':
    case 'map': {
      expect(typeof value === 'object');
      /** @type {[any, any][]} */
      const entries = (isA(value, Map) ? [...value] : Object.entries(value)).map(([key, item]) => [
        inner(key, details[0], 'key'),
        inner(item, details[1], key),
      ]);
      return kind === 'map' ? new Map(entries) : Object.fromEntries(entries);
    }
    case 'union': {
      expect(typeof value === 'object');
      // The variant whose tag matches, and which has the most of the value's fields and the fewest others.
      const misfit = (/** @type {string} */ name) =>
        /** @type {any[][]} */ (types[name].slice(1)).reduce((sum, field) => {
          const part = simplify(valueOf(field), 'text');
          return (
            sum +
            (field[2][0] === 'is' && `${part}` !== field[2][1] ? Infinity : valueOf(field) === undefined ? 1 : -1000)
          );
        }, 0);
      const candidates = details.filter((name) => misfit(name) < Infinity).sort((a, b) => misfit(a) - misfit(b));
      expect(candidates.length > 0);
      // Without a tag, two variants may differ only in the types of their fields.
      for (const name of candidates.filter((other) => misfit(other) === misfit(candidates[0])).slice(1)) {
        try {
          return convert(value, name, path, context);
        } catch {
          // It is one of the others.
        }
      }
      return convert(value, candidates[0], path, context);
    }
    case 'object':
    case 'tuple': {
      expect(typeof value === 'object');
      /** @type {[any, any][]} */
      const parts = details.map((field) => [field[+!!out], inner(valueOf(field), field[2], field[0])]);
      const present = parts.filter(([key, part]) => key !== null && part !== undefined);
      if (!out) {
        return Object.fromEntries(present);
      }
      return kind === 'tuple'
        ? Tuple.from(parts, ([, part]) => part)
        : new Map(present.map(([key, part]) => [atom(key), part]));
    }
    default:
      return value;
  }
}

/**
 * Takes the outermost part of a term that was decoded with `lossless` to the value that it is otherwise.
 * @param {any} term
 * @param {string} kind what it should be
 * @returns {any}
 */
function simplify(term, kind) {
  if (term instanceof Atom) {
    return fromLiteral(term);
  }
  if (term instanceof Float) {
    return term.value;
  }
  if (isA(term, Uint8Array) && kind !== 'bytes') {
    return fromUtf8(term);
  }
  if (term instanceof Tuple && term[0] === atom('bert')) {
    return fromComplex(Tuple.from(term, (part) => simplify(part, kind)));
  }
  return isA(term, Map) && kind !== 'map' && kind !== 'record'
    ? toObject(
        [...term.keys()].map((key) => simplify(key, 'text')),
        [...term.values()],
      )
    : term;
}

/**
 * @template T
 * @param {Record<string, T>} object
 * @param {(value: T, name: string) => unknown} change
 */
function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value, name)]));
}
