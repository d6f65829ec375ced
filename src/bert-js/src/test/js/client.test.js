import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, it } from 'node:test';
import WebSocket from 'ws';
import { atom, connect, decode, encode, encode64, tuple } from '../../main/js/bert.js';
import { connected, errorPacket, login, LOST, packet, request, ScriptedServer, until } from './support.js';

describe('requests', () => {
  for (const base64 of [false, true]) {
    it(`are matched with answers in any order, in ${base64 ? 'text' : 'binary'} frames`, async (test) => {
      const { server, gateway } = await connected(test, { base64 });
      const results = Promise.all([gateway.call('M', 'slow', 1, 'a'), gateway.cast('M', 'quick')]);
      const [slow, quick] = [await server.next(), await server.next()];
      assert.deepEqual(
        [slow.request, quick.request],
        [request('call', 'M', 'slow', [1, 'a']), request('cast', 'M', 'quick', [])],
      );
      assert.equal(slow.isBinary, !base64);
      quick.answer(packet('noreply'));
      slow.answer(packet('info', atom('cache'), []), packet('reply', 7));
      assert.deepEqual(await results, [7, undefined]);
    });
  }

  it("fail with the fields of the server's error", async (test) => {
    const { server, gateway } = await connected(test);
    const result = gateway.call('M', 'f');
    (await server.next()).answer(errorPacket('user', 601, 'no stock', 'Empty', ['line 1']));
    await assert.rejects(result, {
      name: 'BertError',
      message: 'no stock',
      type: 'user',
      code: 601,
      class: 'Empty',
      detail: 'no stock',
      backtrace: ['line 1'],
    });
  });

  it('are cancelled by a timeout, and a late answer is ignored', async (test) => {
    const { server, gateway } = await connected(test);
    await assert.rejects(gateway.with({ timeout: 10 }).call('M', 'f'), { type: 'client', code: 504 });
    const [call, cancel] = [await server.next(), await server.next()];
    assert.deepEqual([cancel.id, cancel.request], [call.id, packet('cancel')]);
    call.reply('late');
    const next = gateway.call('M', 'g');
    (await server.next()).reply('own');
    assert.equal(await next, 'own');
  });

  it('are cancelled by a signal, and not sent once it is aborted', async (test) => {
    const { server, gateway } = await connected(test);
    const controller = new AbortController();
    const abortable = gateway.with({ signal: controller.signal });
    const result = abortable.call('M', 'f');
    await server.next();
    controller.abort();
    await assert.rejects(result, { name: 'AbortError' });
    await assert.rejects(abortable.call('M', 'f'), { name: 'AbortError' });
    assert.deepEqual((await server.next()).request, packet('cancel'));
  });

  it('wait for room beyond maxInFlight', async (test) => {
    const { server, gateway } = await connected(test, { maxInFlight: 1 });
    const first = gateway.call('M', 'first');
    await assert.rejects(gateway.with({ timeout: 10 }).call('M', 'second'), /could not be sent/);
    const third = gateway.call('M', 'third');
    (await server.next()).reply(1);
    const sent = await server.next();
    sent.reply(3);
    assert.deepEqual([await first, sent.request[2], await third], [1, atom('third'), 3]);
  });

  it('fail when an argument or an answer is no term', async (test) => {
    const { server, gateway } = await connected(test);
    await assert.rejects(gateway.call('M', 'f', NaN), /Cannot encode NaN/);
    for (const spoil of [
      (call) => call.socket.send(Uint8Array.of(131, 0)),
      (call) => call.answer(5),
      (call) => call.answer(packet('error', 1)),
    ]) {
      const result = gateway.call('M', 'f');
      let call;
      do {
        call = await server.next();
      } while (call.request.length === 1);
      spoil(call);
      await assert.rejects(result, { type: 'client', code: 502 });
    }
  });

  it('that the server has read survive an error without an id', async (test) => {
    const { server, gateway } = await connected(test);
    const [early, middle, late] = [1, 2, 3].map((n) => gateway.call('M', 'f', n));
    const calls = [await server.next(), await server.next(), await server.next()];
    calls[1].reply(2);
    calls[2].socket.send(encode(errorPacket('protocol', 413, 'too deep')));
    await assert.rejects(late, { code: 413 });
    calls[0].reply(1);
    assert.deepEqual([await early, await middle], [1, 2]);
  });

  for (const base64 of [false, true]) {
    it(`survive a neighbour's answer that cannot be decoded, in ${base64 ? 'text' : 'binary'}`, async (test) => {
      const { server, gateway } = await connected(test, { base64, maxMessageSize: 1000, maxInFlight: 400 });
      const results = Promise.allSettled(Array.from({ length: 300 }, (_, n) => gateway.call('M', 'f', n)));
      for (let n = 0; n < 300; n++) {
        (await server.next()).reply(n === 1 || n === 290 ? 'x'.repeat(2000) : n);
      }
      const failures = (await results).flatMap(({ reason }, n) => (reason ? [[n, reason.code]] : []));
      assert.deepEqual(failures, [
        [1, 502],
        [290, 502],
      ]);
    });

    it(`take an answer in parts, in ${base64 ? 'text' : 'binary'}`, async (test) => {
      const { server, gateway } = await connected(test, { base64 });
      const result = gateway.call('M', 'f');
      const { id, socket } = await server.next();
      const write = base64 ? encode64 : encode;
      const whole = write(packet('mux', id, packet('reply', 'a long answer')));
      [write(packet('parts', 3)), whole.slice(0, 5), whole.slice(5, 18), whole.slice(18)].forEach((part) =>
        socket.send(part),
      );
      assert.equal(await result, 'a long answer');
    });
  }

  it('name the call and the path of a value that is no term', async (test) => {
    const { gateway } = await connected(test);
    await assert.rejects(gateway.call('Shop', 'place', 1, { lines: [{}, { price: NaN }] }), {
      name: 'RangeError',
      message: /^Cannot encode NaN.*, at args\[1\]\.lines\[1\]\.price of Shop\.place$/,
    });
  });

  it('are preceded by their trace', async (test) => {
    const { server, gateway } = await connected(test, { trace: () => ({ traceparent: 'each' }) });
    for (const [view, value] of [
      [gateway, 'each'],
      [gateway.with({ trace: { traceparent: 'own' } }), 'own'],
    ]) {
      const result = view.call('M', 'f');
      const [info, call] = [await server.next(), await server.next()];
      assert.deepEqual(
        [info.id, info.request],
        [call.id, packet('info', atom('trace'), [tuple('traceparent', value)])],
      );
      call.reply(1);
      await result;
    }
  });

  it('show their frames to onFrame', async (test) => {
    const { server, gateway } = await connected(test);
    const frames = [];
    const result = gateway.with({ onFrame: (frame) => frames.push(decode(frame)[2]) }).call('M', 'f');
    (await server.next()).reply(1);
    await result;
    assert.deepEqual(frames, [packet('reply', 1)]);
  });
});

describe('a subscription', () => {
  it('grants credit as values are taken, and cancels when the loop is left', async (test) => {
    const { server, gateway } = await connected(test);
    const loop = (async () => {
      for await (const n of gateway.with({ credit: 4 }).subscribe('M', 'count')) {
        if (n === 3) {
          break;
        }
      }
    })();
    const subscription = await server.next();
    assert.deepEqual(subscription.request, request('subscribe', 'M', 'count', [], 4));
    subscription.answer(...[1, 2, 3, 4].map((n) => packet('next', n)));
    await loop;
    assert.deepEqual(
      [(await server.next()).request, (await server.next()).request],
      [packet('more', 2), packet('cancel')],
    );
    assert.throws(() => gateway.with({ credit: 0 }), RangeError);
  });

  it('is cancelled at once by return, however quiet it is', async (test) => {
    const { server, gateway } = await connected(test, { maxInFlight: 1 });
    for (let round = 0; round < 3; round++) {
      const values = gateway.subscribe('M', 'quiet');
      const pending = values.next();
      await server.next();
      assert.deepEqual([(await values.return()).done, (await pending).done], [true, true]);
      assert.deepEqual((await server.next()).request, packet('cancel'));
    }
  });

  it('starts again, if asked to, after a lost connection and a shutdown', async (test) => {
    const { server, gateway } = await connected(test);
    const values = gateway.with({ resubscribe: true }).subscribe('M', 'count');
    const take = async (value) => {
      const pending = values.next();
      const subscription = await server.next();
      assert.deepEqual(subscription.request, request('subscribe', 'M', 'count', [], 32));
      subscription.answer(packet('next', value));
      assert.equal((await pending).value, value);
      return subscription;
    };
    await take(1);
    server.drop();
    (await take(2)).answer(errorPacket('server', 503, 'The gateway is shutting down'));
    await take(3);
    gateway.close();
    await assert.rejects(values.next(), LOST);
  });

  it('gives the values that came before its error', async (test) => {
    const { server, gateway } = await connected(test);
    const values = gateway.subscribe('M', 'count');
    const first = values.next();
    (await server.next()).answer(packet('next', null), packet('next', 2), errorPacket('user', 601, 'broke'));
    assert.deepEqual([(await first).value, (await values.next()).value], [null, 2]);
    await assert.rejects(values.next(), /broke/);
  });
});

describe('the connection', () => {
  it('logs in again with a fresh token, and never sends a call twice', async (test) => {
    const server = await ScriptedServer.start(test);
    const states = [];
    let tokens = 0;
    const connecting = server.connect({ token: async () => `t${++tokens}`, onState: (state) => states.push(state) });
    (await server.next()).reply(atom('ok'));
    const gateway = await connecting;
    const inFlight = gateway.call('M', 'once');
    await server.next();
    server.drop();
    await assert.rejects(inFlight, LOST);
    const queued = gateway.call('M', 'queued');
    const secondLogin = await server.next();
    assert.deepEqual(secondLogin.request, login('t2'));
    secondLogin.reply(atom('ok'));
    const sent = await server.next();
    sent.reply(1);
    assert.deepEqual([sent.request[2], await queued], [atom('queued'), 1]);
    assert.deepEqual(states, ['open', 'reconnecting', 'open']);
  });

  it('keeps only an accepted token, and closes when that is refused', async (test) => {
    const { server, gateway } = await connected(test);
    const accepted = gateway.auth('good');
    (await server.next()).reply(atom('ok'));
    await accepted;
    const refused = gateway.auth('bad');
    (await server.next()).answer(errorPacket('protocol', 401, 'refused'));
    await assert.rejects(refused, { code: 401 });
    server.drop();
    const again = await server.next();
    assert.deepEqual(again.request, login('good'));
    const queued = gateway.call('M', 'f');
    again.answer(errorPacket('protocol', 401, 'expired'));
    await assert.rejects(queued, /expired/);
    assert.equal(gateway.state, 'closed');
  });

  it('backs off while logins are throttled', async (test) => {
    const { server, gateway } = await connected(test, { maxRetryDelay: 10_000 });
    const accepted = gateway.auth('good');
    (await server.next()).reply(atom('ok'));
    await accepted;
    const timers = test.mock.method(globalThis, 'setTimeout');
    test.mock.method(Math, 'random', () => 1);
    server.drop();
    (await server.next()).answer(errorPacket('protocol', 429, 'later'));
    (await server.next()).answer(errorPacket('protocol', 429, 'later'));
    await server.next();
    const delays = timers.mock.calls.map((call) => call.arguments[1]).filter((delay) => delay < 1000);
    assert.deepEqual(delays, [100, 200, 400]);
  });

  it('rejects a first attempt that fails, and does not repeat the query', async (test) => {
    const server = await ScriptedServer.start(test);
    await assert.rejects(server.connect({ token: 't', connectTimeout: 50 }), { code: 504 });
    await assert.rejects(server.connect({ signal: AbortSignal.abort() }), { name: 'AbortError' });
    server.stop();
    server.url += '?access_token=secret';
    await assert.rejects(server.connect(), {
      ...LOST,
      message: /^Cannot connect to ws:.*\/bert\/ws: no server answers \(ECONNREFUSED\)$/,
    });
  });

  it('asks a function for each address, and retries the first attempt if asked to', async (test) => {
    const server = await ScriptedServer.start(test);
    const states = [];
    const addresses = [() => Promise.reject(new Error('no ticket')), () => server.url, () => server.url];
    const gateway = await connect(async () => addresses.shift()(), {
      WebSocket,
      retryConnect: true,
      maxRetryDelay: 20,
      onState: (state, error) => states.push([state, error?.message]),
    });
    test.after(() => gateway.close());
    await until(() => server.pings === 1);
    server.drop();
    await until(() => states.length === 4);
    assert.deepEqual([states[0], states[3], addresses], [['connecting', 'no ticket'], ['open', undefined], []]);
    await assert.rejects(connect('no URL', { WebSocket, retryConnect: true }), TypeError);
  });

  for (const [status, message] of [
    [403, /HTTP 403; check that bert.gateway.websocket.allowed-origins lists/],
    [404, /HTTP 404; check the path$/],
    [502, /HTTP 502$/],
  ]) {
    it(`says that the server answers ${status}`, async (test) => {
      const server = createServer((_, response) => response.writeHead(status, { connection: 'close' }).end());
      await once(server.listen(0, '127.0.0.1'), 'listening');
      test.after(() => server.close());
      await assert.rejects(connect(`ws://127.0.0.1:${server.address().port}/ws`, { WebSocket }), { ...LOST, message });
    });
  }

  it('stays closed after close, or without reconnect', async (test) => {
    const { server, gateway } = await connected(test);
    const single = await server.connect({ reconnect: false });
    const unfinished = gateway.call('M', 'f');
    gateway.close();
    await assert.rejects(unfinished, LOST);
    await assert.rejects(gateway.call('M', 'f'), LOST);
    const lost = single.call('M', 'f');
    server.drop();
    await assert.rejects(lost, LOST);
    assert.deepEqual([gateway.state, single.state, server.connections], ['closed', 'closed', 2]);
  });
});
