import { Atom, BitString, Float, ImproperList, Tuple } from '../bert.js';
import { fromUtf8 } from '../text.js';
import { bracket, quote } from './layout.js';

/** @import { Login, Request } from './snippets.js' */

/**
 * Returns a module that makes a request in a page.
 * @param {Request} request
 * @param {string} base the URL of the folder that holds bert.js and ws
 * @param {Login} login
 */
export function printForPage(request, base, login) {
  const tokens = { token: "prompt('Token')", password: "tuple(prompt('User'), prompt('Password'))" };
  return printModule(request, base, `${base}bert.js`, login && tokens[login], '');
}

/**
 * Returns a module of strict TypeScript that makes a request in Node.
 * @param {Request} request
 * @param {string} base
 * @param {Login} login
 */
export function printForNode(request, base, login) {
  const tokens = {
    token: 'process.env.BERT_TOKEN',
    password: 'tuple(process.env.BERT_USER, process.env.BERT_PASSWORD)',
  };
  // With this it compiles whether or not Node's types are installed.
  const preamble = login ? 'declare const process: { env: Record<string, string | undefined> };\n\n' : '';
  return `${printModule(request, base, 'bert-gateway', login && tokens[login], preamble)}gateway.close();\n`;
}

/**
 * @param {Request} request
 * @param {string} base
 * @param {string} library
 * @param {string | undefined} token an expression
 * @param {string} preamble
 */
function printModule({ kind, module, name, args }, base, library, token, preamble) {
  const helpers = new Set(token?.startsWith('tuple') ? ['tuple'] : []);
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
  const options = token ? `, { token: ${token} }` : '';
  return `import { ${['connect', ...[...helpers].sort()].join(', ')} } from ${printJavaScript(library)};

${preamble}const gateway = await connect(${printJavaScript(`${base.replace(/^http/, 'ws')}ws`)}${options});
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
    const named = value.size > 0 && [...value.keys()].every((key) => key instanceof Atom);
    return apply('map', [named ? Object.fromEntries(value) : [...value]]);
  }
  if (Array.isArray(value)) {
    return bracket('[', value.map(print), ']');
  }
  if (value instanceof Object) {
    const members = Object.entries(value).map(([key, member]) => `${printKey(key)}: ${print(member)}`);
    return bracket('{', members, '}');
  }
  return typeof value === 'bigint' ? `${value}n` : Object.is(value, -0) ? '-0' : String(value);
}

/** @param {string} key */
function printKey(key) {
  // In a literal, only a computed __proto__ is a key.
  return key === '__proto__' ? "['__proto__']" : /^[a-z_]\w*$/i.test(key) ? key : quote(key, "'", 'u');
}
