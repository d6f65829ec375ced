import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { atom } from '../../main/js/bert.js';
import { errorPacket, login, packet, ScriptedServer, until } from './support.js';

const EXPIRED = errorPacket('protocol', 401, 'The login has expired; log in again');
const REFUSED = errorPacket('protocol', 401, 'The token was refused');
const OK = packet('reply', atom('ok'));

async function expectLogin(server, token, answer = OK) {
  const message = await server.next();
  assert.deepEqual(message.request, login(token));
  message.answer(answer);
}

/** Connects with a function that gives the tokens one by one, and then the last for ever. */
async function loggedIn(test, ...tokens) {
  const server = await ScriptedServer.start(test);
  const [first] = tokens;
  const connecting = server.connect({ token: async () => (tokens.length > 1 ? tokens.shift() : tokens[0]) });
  await expectLogin(server, first);
  return { server, gateway: await connecting };
}

/** Shows that nothing else has been sent. */
async function expectQuiet(server, gateway) {
  const result = gateway.call('M', 'last');
  const message = await server.next();
  assert.equal(message.request[2], atom('last'));
  message.reply(1);
  await result;
}

describe('an expired login', () => {
  it('is renewed once for all refused requests, which are sent once more', async (test) => {
    const { server, gateway } = await loggedIn(test, 'old', 'new');
    const results = Promise.all([gateway.call('M', 'f'), gateway.call('M', 'g'), gateway.subscribe('M', 'h').next()]);
    [await server.next(), await server.next(), await server.next()].forEach(({ answer }) => answer(EXPIRED));
    await expectLogin(server, 'new');
    for (let i = 0; i < 3; i++) {
      const message = await server.next();
      message.reply(message.request[2].name);
    }
    assert.deepEqual(await results, ['f', 'g', { done: false, value: 'h' }]);
    assert.equal(server.connections, 1);
  });

  it('gives a call no third try', async (test) => {
    const { server, gateway } = await loggedIn(test, 'a', 'b', 'c');
    const result = gateway.call('M', 'f');
    (await server.next()).answer(EXPIRED);
    await expectLogin(server, 'b');
    (await server.next()).answer(EXPIRED);
    await assert.rejects(result, { code: 401 });
    await expectQuiet(server, gateway);
  });

  it('does not send a refused token again', async (test) => {
    const { server, gateway } = await loggedIn(test, 'stale');
    const first = gateway.call('M', 'f');
    (await server.next()).answer(EXPIRED);
    await expectLogin(server, 'stale', REFUSED);
    await assert.rejects(first, /expired/);
    const second = gateway.call('M', 'f');
    (await server.next()).answer(EXPIRED);
    await assert.rejects(second, /expired/);
    await expectQuiet(server, gateway);
  });

  it('is not the cause of every 401', async (test) => {
    const { server, gateway } = await loggedIn(test, 'good');
    for (const error of [errorPacket('protocol', 401, 'Not for you'), errorPacket('user', 401, 'Card expired')]) {
      const result = gateway.call('M', 'f');
      (await server.next()).answer(error);
      await assert.rejects(result, { code: 401 });
    }
    await expectQuiet(server, gateway);
  });

  it("does not have one user's call repeated for another", async (test) => {
    const { server, gateway } = await loggedIn(test, 'ada');
    const result = gateway.call('M', 'f');
    const switched = gateway.auth(() => 'bob');
    (await server.next()).answer(EXPIRED);
    await assert.rejects(result, /expired/);
    await expectLogin(server, 'bob');
    await switched;
    await expectQuiet(server, gateway);
  });

  for (const resubscribe of [false, true]) {
    it(`${resubscribe ? 'restarts' : 'ends'} a subscription that has run`, async (test) => {
      const { server, gateway } = await loggedIn(test, 'old', 'new');
      const values = gateway.with({ resubscribe }).subscribe('M', 'count');
      const first = values.next();
      (await server.next()).answer(packet('next', 1), EXPIRED);
      await first;
      const second = values.next();
      if (resubscribe) {
        await expectLogin(server, 'new');
        (await server.next()).answer(packet('next', 2));
        assert.equal((await second).value, 2);
      } else {
        await assert.rejects(second, /expired/);
      }
    });
  }
});

describe('auth during a reconnection', () => {
  it('goes before the stale token and the waiting calls', async (test) => {
    const server = await ScriptedServer.start(test);
    let fresh;
    let queued;
    const onState = (state) => {
      if (state === 'reconnecting') {
        queued = gateway.call('M', 'queued');
        fresh = gateway.auth(async () => 'fresh');
      }
    };
    const connecting = server.connect({ token: 'stale', onState });
    await expectLogin(server, 'stale');
    const gateway = await connecting;
    server.drop();
    await expectLogin(server, 'fresh');
    (await server.next()).reply('ran');
    assert.deepEqual([await fresh, await queued], [undefined, 'ran']);
  });

  it('wins over a stale token that is on its way', async (test) => {
    const { server, gateway } = await loggedIn(test, 'stale');
    server.drop();
    const stale = await server.next();
    const fresh = gateway.auth('fresh');
    stale.answer(REFUSED);
    await expectLogin(server, 'fresh');
    await fresh;
    await expectQuiet(server, gateway);
  });

  it('leaves the known token in use if it is refused', async (test) => {
    const { server, gateway } = await loggedIn(test, 'good');
    server.drop();
    await until(() => gateway.state === 'reconnecting');
    const refused = assert.rejects(gateway.auth('bad'), { code: 401 });
    for (let i = 0; i < 2; i++) {
      const message = await server.next();
      message.answer(message.request[3][0] === 'good' ? OK : REFUSED);
    }
    await refused;
    await expectQuiet(server, gateway);
  });
});
