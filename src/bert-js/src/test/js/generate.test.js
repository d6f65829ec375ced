import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { transform } from 'esbuild';
import { atom, float, map, tuple } from '../../main/js/bert.js';
import { generate } from '../../main/js/cli/generate.js';
import { connected, errorPacket, login, request, ScriptedServer } from './support.js';

const [TEXT, LONG] = [{ kind: 'text' }, { kind: 'integer', bits: 64 }];

const ref = (name) => ({ kind: 'ref', name });

const field = (name, type, javaName = name) => ({ name, java_name: javaName, type });

/** A schema with the one function `M.echo`. */
function echoing(type, ...types) {
  const echo = { name: 'echo', java_name: 'echo', parameters: [field('value', type)], result: type };
  return { version: 1, types, modules: [{ name: 'M', functions: [echo] }] };
}

/** Runs the generated module. */
async function load(schema) {
  const runtime = new URL('../../main/js/typed.js', import.meta.url);
  const { code } = await transform(generate(schema).replace("'bert-gateway/typed'", `'${runtime}'`), { loader: 'ts' });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

describe('generated code', () => {
  const order = {
    name: 'Order',
    kind: 'object',
    fields: [
      field('order_id', LONG, 'orderId'),
      field('note', { ...TEXT, nullable: true }),
      field('data', { kind: 'bytes' }),
      field('at', { kind: 'time' }),
      field('prices', { kind: 'map', keys: ref('Size'), values: { kind: 'float' } }),
    ],
  };
  const size = { name: 'Size', kind: 'enum', values: [{ java_name: 'SMALL', value: atom('small') }] };

  for (const lossless of [false, true]) {
    it(`gives values by the schema, ${lossless ? 'with' : 'without'} lossless`, async (test) => {
      const { server, gateway } = await connected(test, { lossless });
      const value = {
        orderId: 1n,
        note: null,
        data: Uint8Array.of(97),
        at: new Date(5),
        prices: new Map([['SMALL', 2]]),
      };
      const result = (await load(echoing(ref('Order'), order, size))).bind(gateway).M.echo(value);
      const call = await server.next();
      const wire = { order_id: 1, note: null, data: 'a', at: new Date(5) };
      assert.deepEqual(call.request, request('call', 'M', 'echo', [{ ...wire, prices: { small: 2 } }]));
      call.reply(map({ ...wire, prices: map({ small: float(2) }) }));
      assert.deepEqual(await result, value);
    });
  }

  it('names a value that does not fit, either way', async (test) => {
    const { server, gateway } = await connected(test);
    const { echo } = (await load(echoing({ kind: 'list', items: LONG }))).bind(gateway).M;
    await assert.rejects(echo([1n, 2 ** 53]), { name: 'TypeError', message: 'Expected long at args[0].1 of M.echo' });
    const result = echo([]);
    (await server.next()).reply([tuple()]);
    await assert.rejects(result, { code: 502, message: 'Expected long at result.0 of M.echo' });
  });

  it('sends what the getters of a class give, and nothing that every object inherits', async (test) => {
    const { server, gateway } = await connected(test);
    const fields = [field('name', TEXT), field('constructor', TEXT), field('value_of', TEXT, 'valueOf')];
    const { echo } = (await load(echoing(ref('Form'), { name: 'Form', kind: 'object', fields }))).bind(gateway).M;
    class Form {
      get name() {
        return 'Ada';
      }
    }
    const result = echo(new Form());
    const call = await server.next();
    assert.deepEqual(call.request, request('call', 'M', 'echo', [{ name: 'Ada' }]));
    call.reply(call.request[3][0]);
    assert.deepEqual(await result, { name: 'Ada' });
  });

  it('tells variants without a tag apart by the types of their fields', async (test) => {
    const { server, gateway } = await connected(test);
    const schema = echoing(
      ref('Either'),
      { name: 'Either', kind: 'union', variants: [ref('Count'), ref('Word')] },
      { name: 'Count', kind: 'object', fields: [field('value', LONG)] },
      { name: 'Word', kind: 'object', fields: [field('value', TEXT)] },
    );
    const { echo } = (await load(schema)).bind(gateway).M;
    for (const value of [1n, 'a']) {
      const result = echo({ value });
      const call = await server.next();
      call.reply(call.request[3][0]);
      assert.deepEqual(await result, { value });
    }
  });

  it('calls any function of a module that is open', async (test) => {
    const { server, gateway } = await connected(test);
    const schema = { version: 1, types: [], modules: [{ name: 'lists', open: true, functions: [] }] };
    const result = (await load(schema)).bind(gateway).lists.reverse([1, 'a']);
    const call = await server.next();
    assert.deepEqual(call.request, request('call', 'lists', 'reverse', [[1, 'a']]));
    call.reply(atom('ok'));
    assert.equal(await result, atom('ok'));
  });

  for (const text of [
    "'; throw 1; '",
    '*/ throw 1; /*',
    '\\',
    '\nthrow 1\u2028throw 2',
    '${x}`',
    '__proto__',
    'new',
    '',
  ]) {
    it(`keeps ${JSON.stringify(text)} from a server as text`, async (test) => {
      const { server, gateway } = await connected(test);
      const described = { name: text, java_name: text, description: text };
      const type = { ...ref(text), constraints: [{ name: text, attributes: { [text]: text } }] };
      const { bind } = await load({
        version: 1,
        types: [{ ...described, kind: 'enum', values: [{ java_name: text, value: text }] }],
        modules: [{ ...described, functions: [{ ...described, parameters: [{ ...described, type }], result: type }] }],
      });
      const result = bind(gateway)[text][text](text);
      const call = await server.next();
      assert.deepEqual(call.request, request('call', text, text, [text]));
      call.reply(text);
      assert.equal(await result, text);
    });
  }
});

describe('bert-gateway generate', () => {
  const command = fileURLToPath(new URL('../../main/js/cli/main.js', import.meta.url));

  const run = (...args) =>
    new Promise((resolve) =>
      execFile(process.execPath, [command, ...args], (error, stdout, stderr) =>
        resolve(`${error?.code ?? 0} ${stdout}${stderr}`),
      ),
    );

  it('logs in, checks without writing, and keeps the file when it fails', async (test) => {
    const server = await ScriptedServer.start(test);
    const folder = mkdtempSync(join(tmpdir(), 'generate'));
    test.after(() => rmSync(folder, { recursive: true }));
    const file = join(folder, 'api.ts');
    const generateWith = async (answer, ...options) => {
      const outcome = run('generate', server.url, '--output', file, '--token', 'secret', ...options);
      const auth = await server.next();
      assert.deepEqual(auth.request, login('secret'));
      auth.reply(atom('ok'));
      answer(await server.next());
      return outcome;
    };
    assert.match(await generateWith((call) => call.reply(echoing(TEXT))), /^0 Wrote/);
    const written = readFileSync(file, 'utf8').replaceAll('\n', '\r\n');
    writeFileSync(file, written);
    assert.match(await generateWith((call) => call.reply(echoing(TEXT)), '--check'), /^0 .* is up to date/);
    assert.match(await generateWith((call) => call.reply(echoing(LONG)), '--check'), /^1 .* is not up to date/);
    assert.match(await generateWith((call) => call.answer(errorPacket('server', 2, 'No'))), /^2 .* no Meta.schema/);
    assert.equal(readFileSync(file, 'utf8'), written);
  });

  it('explains its use', async () => {
    assert.match(await run('generate'), /^2 Usage/);
    assert.match(await run('generate', 'localhost:8080', '-o', 'api.ts'), /^2 .*such as ws:/);
  });
});
