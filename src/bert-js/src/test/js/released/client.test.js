// The JavaScript client of a release against the gateway of this checkout. `.ci/compare-api` builds both and runs this.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { after, describe, test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as current from '../../../main/js/bert.js';

const released = await import(pathToFileURL(`${process.env.RELEASED}/src/bert-js/src/main/js/bert.js`));
const { atom, connect, tuple } = released;

async function startDemo() {
  const jar = fileURLToPath(new URL('../../../../../../gateway-app/target/gateway-app.jar', import.meta.url));
  const settings = [
    '--spring.profiles.active=demo',
    '--server.port=0',
    '--bert.gateway.tcp.port=0',
    '--bert.gateway.limits.max-message-size=1MB',
  ];
  const java = spawn('java', ['-XX:TieredStopAtLevel=1', '-jar', jar, ...settings], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const log = [];
  for await (const line of createInterface({ input: java.stdout })) {
    log.push(line);
    const port = /Netty started on port (\d+)/.exec(line)?.[1];
    if (port) {
      return { java, url: `ws://127.0.0.1:${port}/bert/ws` };
    }
  }
  throw new Error(`The demo did not start:\n${log.join('\n')}`);
}

const demo = await startDemo();
demo.java.stdout.resume();

describe('the released client', () => {
  after(() => demo.java.kill());

  test('finds each of its exports in this one', () => {
    assert.deepEqual(
      Object.keys(released).filter((name) => typeof current[name] !== typeof released[name]),
      [],
    );
  });

  for (const base64 of [false, true]) {
    describe(base64 ? 'in text frames' : 'in binary frames', () => {
      async function open(context, options) {
        const gateway = await connect(demo.url, { base64, ...options });
        context.after(() => gateway.close());
        return gateway;
      }

      test('logs in, calls and casts', async (context) => {
        const gateway = await open(context, { token: atom('calc_auth_token') });
        assert.equal(await gateway.call('CalcPrivate', 'sum', 5, 6), 11);
        assert.deepEqual(await gateway.call('Demo', 'person', 'Zoë', 36), { name: 'Zoë', age: 36 });
        await gateway.cast('Demo', 'sleep', 1);
      });

      test('gets back the values that it sends, large ones too', async (context) => {
        const gateway = await open(context);
        const values = [null, true, 2n ** 64n, 1.5, atom('ok'), tuple(1, 'a'), new Date(1e12), 'x'.repeat(500_000)];
        assert.deepEqual(await gateway.call('Demo', 'echo', values), values);
      });

      test('reads a subscription beyond its credit', async (context) => {
        const gateway = await open(context);
        let last = 0;
        for await (const n of gateway.subscribe('Demo', 'count', 100)) {
          assert.equal(n, ++last);
        }
        assert.equal(last, 100);
      });

      test('reads each kind of error, and goes on', async (context) => {
        const gateway = await open(context);
        await assert.rejects(gateway.call('CalcPrivate', 'sum', 5, 6), { code: 401 });
        await assert.rejects(gateway.call('Demo', 'missing'), { type: 'server', code: 2 });
        await assert.rejects(gateway.call('Demo', 'divide', 1, 0), { type: 'user' });
        await assert.rejects(gateway.with({ timeout: 50 }).call('Demo', 'sleep', 5000), { code: 504 });
        await assert.rejects(gateway.call('Demo', 'echo', 'x'.repeat(1_100_000)), { code: 413 });
        assert.equal(await gateway.call('CalcPublic', 'sum', 1, 2), 3);
      });
    });
  }
});
