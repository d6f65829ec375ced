import { once } from 'node:events';
import WebSocket, { WebSocketServer } from 'ws';
import { atom, connect, decode, decode64, encode, encode64, tuple } from '../../main/js/bert.js';

/** Returns the version byte and then the parts: bytes, or strings of one byte a character. */
export function bytes(...parts) {
  return Uint8Array.from([
    131,
    ...parts.flatMap((part) => (typeof part === 'string' ? [...Buffer.from(part, 'latin1')] : part)),
  ]);
}

/** Returns a seeded source of integers below a bound. */
export function seeded(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

export function packet(kind, ...fields) {
  return tuple(atom(kind), ...fields);
}

export function errorPacket(type, code, detail, className = 'BERTError', backtrace = []) {
  return packet('error', tuple(atom(type), code, className, detail, backtrace));
}

export const request = (kind, module, name, ...rest) => packet(kind, atom(module), atom(name), ...rest);

export const login = (token) => request('call', 'Auth', 'auth', [token]);

export const LOST = { type: 'client', code: 503, class: 'ConnectionError' };

export async function connected(test, options) {
  const server = await ScriptedServer.start(test);
  return { server, gateway: await server.connect(options) };
}

/** Waits until a condition holds. */
export async function until(condition) {
  while (!condition()) {
    await new Promise((resolve) => setImmediate(resolve));
  }
}

/** A WebSocket server on loopback whose side of the conversation a test plays step by step. */
export class ScriptedServer {
  connections = 0;
  pings = 0;

  /** What a ping is answered with, if anything. */
  pong = packet('pong');

  #server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  #received = [];
  #wake;
  #gateways = [];

  static async start(test) {
    const server = new ScriptedServer();
    server.#server.on('connection', (socket) => server.#accept(socket));
    await once(server.#server, 'listening');
    server.url = `ws://127.0.0.1:${server.#server.address().port}/bert/ws`;
    test.after(() => {
      server.#gateways.forEach((gateway) => gateway.close());
      server.stop();
    });
    return server;
  }

  async connect(options) {
    const gateway = await connect(this.url, { WebSocket, maxRetryDelay: 20, ...options });
    this.#gateways.push(gateway);
    return gateway;
  }

  /** Gives the next message: its id, its packet, and the means to answer it. */
  async next() {
    while (this.#received.length === 0) {
      await new Promise((resolve) => (this.#wake = resolve));
    }
    return this.#received.shift();
  }

  drop() {
    this.#server.clients.forEach((socket) => socket.terminate());
  }

  stop() {
    this.drop();
    this.#server.close();
  }

  #accept(socket) {
    this.connections++;
    socket.on('message', (data, isBinary) => {
      const [, id, body] = isBinary ? decode(data) : decode64(String(data));
      const answer = (...packets) =>
        packets.forEach((p) => socket.send((isBinary ? encode : encode64)(packet('mux', id, p))));
      if (body[0] === atom('ping')) {
        this.pings++;
        answer(...(this.pong ? [this.pong] : []));
        return;
      }
      this.#received.push({
        id,
        request: body,
        isBinary,
        socket,
        answer,
        reply: (value) => answer(packet('reply', value)),
      });
      this.#wake?.();
    });
  }
}
