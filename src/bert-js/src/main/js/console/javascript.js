import { Atom, BitString, Float, ImproperList, Tuple } from '../bert.js';
import { fromUtf8 } from '../text.js';
import { bracket, quote } from './layout.js';

/**
 * @typedef {object} Request
 * @property {'call' | 'cast' | 'subscribe'} kind
 * @property {string} module
 * @property {string} name
 * @property {unknown[]} args
 */

/**
 * Returns a module that makes a request.
 * @param {Request} request
 * @param {string} base the URL of the folder that holds bert.js and ws
 * @param {boolean} needsToken
 */
export function printRequest({ kind, module, name, args }, base, needsToken) {
  /** @type {Set<string>} */
  const helpers = new Set();
  const request = bracket(
    `gateway.${kind}(`,
    [module, name, ...args].map((arg) => printJavaScript(arg, helpers)),
    ')',
  );
  const statements = {
    call: `console.log(await ${request});`,
    cast: `await ${request};`,
    subscribe: `for await (const value of ${request}) {\n  console.log(value);\n}`,
  };
  const options = needsToken ? ", { token: prompt('Token') }" : '';
  return `import { ${['connect', ...[...helpers].sort()].join(', ')} } from ${printJavaScript(`${base}bert.js`)};

const gateway = await connect(${printJavaScript(`${base.replace(/^http/, 'ws')}ws`)}${options});
${statements[kind]}
`;
}

/**
 * Returns an expression that is encoded as the same term as a value.
 * @param {unknown} value what one of the console's parsers gives
 * @param {Set<string>} [helpers] collects the names that the expression needs from bert.js
 * @returns {string}
 */
export function printJavaScript(value, helpers = new Set()) {
  /** @param {unknown} part */
  const print = (part) => printJavaScript(part, helpers);
  /** @type {(helper: string, parts: unknown[]) => string} */
  const apply = (helper, parts) => {
    helpers.add(helper);
    return `${helper}(${parts.map(print).join(', ')})`;
  };
  if (typeof value === 'string') {
    return quote(value, "'", 'u');
  }
  if (value instanceof Atom) {
    return /^(nil|true|false)$/.test(value.name) ? value.name.replace('nil', 'null') : apply('atom', [value.name]);
  }
  if (value instanceof Float) {
    return Number.isSafeInteger(value.value) ? apply('float', [value.value]) : String(value);
  }
  if (value instanceof Uint8Array) {
    const text = fromUtf8(value);
    return text === undefined ? apply('binary', [[...value]]) : print(text);
  }
  if (value instanceof BitString) {
    helpers.add('BitString');
    return `new BitString(${apply('binary', [[...value.bytes]])}, ${value.bits})`;
  }
  if (value instanceof ImproperList) {
    return `new ${apply('ImproperList', [value.elements, value.tail])}`;
  }
  if (value instanceof Tuple) {
    return apply('tuple', value);
  }
  if (value instanceof Map) {
    return apply('map', [[...value]]);
  }
  if (Array.isArray(value)) {
    return bracket('[', value.map(print), ']');
  }
  if (value instanceof Object) {
    // In a literal, only a computed __proto__ is a key.
    const members = Object.entries(value).map(
      ([key, member]) => `${key === '__proto__' ? `[${print(key)}]` : print(key)}: ${print(member)}`,
    );
    return bracket('{', members, '}');
  }
  return typeof value === 'bigint' ? `${value}n` : Object.is(value, -0) ? '-0' : String(value);
}
