import { byId, element, setText } from './dom.js';
import { ANY } from './schema.js';

/** @import { Constraint, Schema, Signature, Type } from './schema.js' */

/**
 * Shows a function's description, and its types in a tree that folds.
 * @param {Schema} schema
 * @param {string} module
 * @param {Signature | undefined} signature
 */
export function showSignature(schema, module, signature) {
  setText('description', signature?.description ?? schema.module(module)?.description ?? '');
  byId('signature').hidden = !signature;
  if (!signature) {
    byId('signature-line').replaceChildren();
    return;
  }
  const { name, parameters, result, series } = signature;
  const list = parameters?.flatMap((each, i) => [`${i > 0 ? ', ' : ''}${each.name}: `, label(each.type)]) ?? ['…'];
  byId('signature-line').replaceChildren(`${name}(`, ...list, `) → ${series ? 'series of ' : ''}`, label(result));
  byId('types').replaceChildren(
    ...(parameters ?? []).map((parameter) => row(schema, `${parameter.name}: `, parameter.type, '', true)),
    row(schema, series ? '→ each value: ' : '→ ', result),
  );
}

/**
 * Returns the short name of a type.
 * @param {Type} type
 * @returns {string}
 */
export function nameOf(type) {
  const { kind, name, bits, format, pattern, value, items = ANY, keys = ANY, values = ANY } = type;
  /** @type {Record<string, () => string | undefined>} */
  const names = {
    ref: () => name,
    integer: () => (bits ? `int${bits}` : kind),
    text: () => ((pattern ?? format) ? `text (${pattern ?? format})` : kind),
    literal: () => JSON.stringify(value),
    list: () => `[${nameOf(items)}]`,
    map: () => `#{${nameOf(keys)} => ${nameOf(values)}}`,
    void: () => 'ok',
    any: () => format,
  };
  return ((Object.hasOwn(names, kind) && names[kind]()) || kind) + (type.nullable ? ' | nil' : '');
}

/** @param {Type} type */
function label(type) {
  return element('span', { class: 'type' }, nameOf(type));
}

/**
 * Returns a line for a value, which unfolds if it leads to a named type. Since a type may refer to itself, the lines
 * inside are made only then.
 * @param {Schema} schema
 * @param {string} title
 * @param {Type} type
 * @param {string} description
 * @param {boolean} open
 * @returns {HTMLElement}
 */
function row(schema, title, type, description = '', open = false) {
  const parts = partsOf(type);
  const definitions = [...new Set(parts.filter(({ kind }) => kind === 'ref').map((part) => schema.resolve(part)))];
  const rules = parts.flatMap((part) =>
    (part.constraints ?? []).map((rule) => (part === type ? '' : 'each ') + printRule(rule)),
  );
  const line = [
    title,
    label(type),
    element('span', { class: 'rule' }, rules.map((rule) => ` ${rule}`).join('')),
    element('span', { class: 'hint' }, description),
  ];
  if (definitions.length === 0) {
    return element('div', { class: 'row' }, ...line);
  }
  const details = element('details', {}, element('summary', {}, ...line));
  const fill = () => details.append(...definitions.map((definition) => inside(schema, definition)));
  details.addEventListener('toggle', fill, { once: true });
  details.open = open;
  return details;
}

/**
 * @param {Schema} schema
 * @param {Type} definition
 */
function inside(schema, { kind, description, tag, fields = [], variants = [], values = [] }) {
  const shape = {
    tuple: tag ? `A tuple of the atom ${tag} and these.` : 'A tuple of these.',
    object: tag && `The struct ${tag}.`,
    union: 'One of these.',
  }[kind];
  const about = [description, shape].filter(Boolean).join(' ');
  const constants = values.map((/** @type {{ value: unknown }} */ { value }) => String(value)).join(' | ');
  return element(
    'div',
    {},
    about && element('div', { class: 'row hint' }, about),
    constants && element('div', { class: 'row' }, constants),
    ...variants.map((variant) => row(schema, '', variant)),
    ...fields.map((field) => row(schema, `${field.name}${field.optional ? '?' : ''}: `, field.type, field.description)),
  );
}

/**
 * Returns a type and all that it contains.
 * @param {Type} type
 * @returns {Type[]}
 */
function partsOf(type) {
  return [type, ...[type.items, type.keys, type.values].filter(Boolean).flatMap(partsOf)];
}

/** @param {Constraint} constraint */
function printRule({ name, attributes = {} }) {
  const list = Object.entries(attributes).map(([key, value]) => (key === 'value' ? `${value}` : `${key}=${value}`));
  return `@${name}${list.length > 0 ? `(${list.join(', ')})` : ''}`;
}
