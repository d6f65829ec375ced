import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { atom, connect, decode, encode } from '../../main/js/bert.js';
import { errorPacket, LOST, packet } from './support.js';

const PONG = packet('mux', 0, packet('pong'));

/** Opens a connection whose socket and clock the test drives, and answers its first ping. */
async function drivenConnection(test, pong = PONG) {
  test.mock.timers.enable({ apis: ['setTimeout'] });
  const socket = { url: 'ws://127.0.0.1/bert/ws', OPEN: 1, readyState: 1, pings: 0, close() {} };
  socket.send = (frame) => (socket.pings += decode(frame)[2][0] === atom('ping') ? 1 : 0);
  socket.receive = (term) => socket.onmessage({ data: encode(term).buffer });
  function WebSocket() {
    setImmediate(() => socket.onopen());
    return socket;
  }
  const gateway = await connect(socket.url, { WebSocket, reconnect: false });
  test.after(() => gateway.close());
  socket.receive(pong);
  const pass = async (seconds, each = () => {}) => {
    for (let second = 0; second < seconds; second++) {
      test.mock.timers.tick(1000);
      each();
      await new Promise((resolve) => setImmediate(resolve));
    }
  };
  return { socket, gateway, pass };
}

describe('a link', () => {
  it('that is silent is pinged, and given up within 35 s', async (test) => {
    const { socket, gateway, pass } = await drivenConnection(test);
    const failure = assert.rejects(gateway.call('M', 'f'), { ...LOST, message: /no answer to a ping/ });
    await pass(25);
    assert.deepEqual([socket.pings, gateway.state], [2, 'open']);
    await pass(10);
    assert.equal(gateway.state, 'closed');
    await failure;
  });

  it('that answers its pings stays', async (test) => {
    const { socket, gateway, pass } = await drivenConnection(test);
    let answered = 1;
    await pass(200, () => answered < socket.pings && answered++ && socket.receive(PONG));
    assert.deepEqual([socket.pings, gateway.state], [11, 'open']);
  });

  it('is checked after a timeout', async (test) => {
    const { gateway, pass } = await drivenConnection(test);
    const failure = assert.rejects(gateway.with({ timeout: 1000 }).call('M', 'f'), { code: 504 });
    await pass(11);
    await failure;
    assert.equal(gateway.state, 'closed');
  });

  it('is checked when the page comes into view', async (test) => {
    globalThis.document = new EventTarget();
    test.after(() => delete globalThis.document);
    const { gateway, pass } = await drivenConnection(test);
    globalThis.document.dispatchEvent(new Event('visibilitychange'));
    await pass(10);
    assert.equal(gateway.state, 'closed');
  });

  it('stays while the parts of an answer arrive', async (test) => {
    const { socket, gateway, pass } = await drivenConnection(test);
    socket.receive(packet('parts', 1000));
    await pass(100, () => socket.receive('a part'));
    assert.equal(gateway.state, 'open');
  });

  it('to a gateway that knows no pings stays, since a transfer may be under way', async (test) => {
    const { socket, gateway, pass } = await drivenConnection(
      test,
      packet('mux', 0, errorPacket('protocol', 400, 'No')),
    );
    await pass(100);
    assert.deepEqual([socket.pings, gateway.state], [1, 'open']);
  });
});
