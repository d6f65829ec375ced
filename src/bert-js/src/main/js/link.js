import { decode, fromBase64 } from './decode.js';
import { connectionError, protocolError, serverError } from './errors.js';
import { startTimer } from './exchange.js';
import { Atom, Tuple } from './terms.js';

/** @import { BertError } from './errors.js' */
/** @import { Exchange, Frame } from './exchange.js' */
/** @import { ConnectOptions } from './gateway.js' */

/**
 * @typedef {object} LinkOwner
 * @property {(label: string, id: number, kind: string, ...fields: unknown[]) => Frame} frame
 * @property {(link: Link) => void} open
 * @property {() => void} next a request has left the link
 * @property {(error: BertError) => void} fail
 */

/** The `readyState` of an open WebSocket. */
const OPEN = 1;

/** The id of the pings, which no request has. */
const PING_ID = 0;

/** After how many silent ticks a ping is sent. */
const PING_TICKS = 4;

/** Two ticks later, so that a page that was busy has had time to read the answer. */
const DEAD_TICKS = PING_TICKS + 2;

/** One WebSocket and the multiplexed requests that are in flight on it. */
export class Link {
  /** Whether `auth` has succeeded on this link since it last needed a login. */
  loggedIn = false;

  /** @type {unknown} the latest login's token */
  token;

  /** Whether that token was refused. */
  refused = false;

  /** @type {Promise<void> | undefined} the login that replaces an expired one, while it is under way */
  renewal;

  #socket;
  #options;
  #owner;
  #lose;

  /** @type {Map<number, Exchange>} */
  #inFlight = new Map();

  /** @type {ReturnType<typeof startTimer>} */
  #timer;

  #silentTicks = 0;

  #sentCount = 0;

  /** How many requests the server is known to have read. */
  #readCount = 0;

  /** @type {any[]} the parts of a large message that have come */
  #parts = [];

  #partCount = 0;

  /**
   * @param {WebSocket} socket
   * @param {ConnectOptions} options
   * @param {boolean} explains whether a failure to connect is worth an HTTP request that finds its cause
   * @param {LinkOwner} owner
   */
  constructor(socket, options, explains, owner) {
    this.#socket = socket;
    this.#options = options;
    this.#owner = owner;
    // The query may hold a credential.
    const address = socket.url.split('?')[0];
    this.#lose = (/** @type {string} */ cause) =>
      owner.fail(connectionError(`The connection to ${address} was lost (${cause})`));
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }) => this.#receivePart(data);
    socket.onerror = socket.onclose = async () => {
      socket.onerror = socket.onclose = () => {};
      // A page that is offline cannot load the module.
      const diagnosis = explains ? await import('./diagnosis.js').catch(() => {}) : undefined;
      const cause = (await diagnosis?.diagnose(socket.url)) ?? '';
      owner.fail(connectionError(`Cannot connect to ${address}${cause}`));
    };
    socket.onopen = () => {
      // A close event always follows an error, and says more.
      socket.onerror = () => {};
      socket.onclose = ({ code, reason }) => this.#lose(`${code} ${reason}`.trim());
      this.#startTick();
      // The first ping asks for large messages in parts.
      this.check();
      owner.open(this);
    };
  }

  get hasRoom() {
    return this.#socket.readyState === OPEN && this.#inFlight.size < (this.#options.maxInFlight ?? 256);
  }

  /** @param {Exchange} exchange */
  start(exchange) {
    this.#inFlight.set(exchange.id, exchange);
    exchange.sent = ++this.#sentCount;
    exchange.frames.forEach((frame) => this.#send(frame));
  }

  /**
   * Sends a further packet of a request, unless that has ended.
   * @param {Exchange} exchange
   * @param {[kind: string, ...fields: unknown[]]} packet
   */
  continue({ id }, ...packet) {
    if (this.#inFlight.has(id)) {
      this.#send(this.#owner.frame('', id, ...packet));
    }
  }

  /**
   * Tells the server to stop a request, unless that has ended.
   * @param {Exchange} exchange
   */
  cancel(exchange) {
    this.continue(exchange, 'cancel');
    this.#free(exchange);
  }

  /** Asks for a sign of life now, unless one is awaited already. */
  check() {
    if (this.#timer && this.#silentTicks < PING_TICKS) {
      this.#silentTicks = PING_TICKS;
      this.#send(this.#owner.frame('', PING_ID, 'ping'));
    }
  }

  /** @param {unknown} error what the requests in flight fail with */
  close(error) {
    const socket = this.#socket;
    clearTimeout(this.#timer);
    // Node's "ws" package throws an error that has no handler.
    socket.onopen = socket.onmessage = socket.onerror = socket.onclose = () => {};
    socket.close(1000);
    this.#inFlight.forEach((exchange) => exchange.fail(error));
    this.#inFlight.clear();
  }

  #startTick() {
    this.#timer = startTimer((this.#options.heartbeat ?? 20_000) / PING_TICKS, () => {
      this.#startTick();
      if (this.#silentTicks === PING_TICKS - 1) {
        this.check();
      } else if (++this.#silentTicks >= DEAD_TICKS) {
        this.#lose('no answer to a ping');
      }
    });
  }

  /** @param {Exchange} exchange */
  #free({ id }) {
    if (this.#inFlight.delete(id)) {
      this.#owner.next();
    }
  }

  /** @param {Frame} frame */
  #send(frame) {
    if (this.#socket.readyState === OPEN) {
      this.#socket.send(frame);
    }
  }

  /** @param {string | ArrayBuffer} data */
  #receivePart(data) {
    this.#silentTicks = 0;
    if (this.#partCount === 0) {
      this.#receive(data);
    } else if (this.#parts.push(data) === this.#partCount) {
      const parts = this.#parts.splice(0);
      this.#partCount = 0;
      this.#receive(typeof data === 'string' ? parts.join('') : concatenate(parts));
    }
  }

  /** @param {string | ArrayBuffer} data */
  #receive(data) {
    let bytes;
    let message;
    try {
      bytes = typeof data === 'string' ? fromBase64(data) : new Uint8Array(data);
      message = decode(bytes, this.#options);
    } catch (error) {
      const problem = /** @type {Error} */ (error).message;
      const id = bytes && idOf(bytes);
      this.#fail((exchange) => exchange.id === (id ?? exchange.id), protocolError(`Cannot read an answer: ${problem}`));
      return;
    }
    const kind = packetKind(message);
    if (kind === 'mux') {
      this.#deliver(message[1], message[2], data);
    } else if (kind === 'parts') {
      this.#partCount = message[1];
    } else if (kind === 'error') {
      // The server does not know the id. It reads in order, which clears all up to the latest that it has answered.
      this.#fail((exchange) => exchange.sent > this.#readCount, serverError(message[1]));
    }
  }

  /**
   * @param {(exchange: Exchange) => boolean} isMeant
   * @param {BertError} error
   */
  #fail(isMeant, error) {
    for (const exchange of [...this.#inFlight.values()]) {
      if (isMeant(exchange)) {
        exchange.fail(error);
        this.cancel(exchange);
      }
    }
  }

  /**
   * @param {number} id
   * @param {any} packet
   * @param {string | ArrayBuffer} frame
   */
  #deliver(id, packet, frame) {
    const kind = packetKind(packet);
    // An answer that crossed a cancellation has no request.
    const exchange = this.#inFlight.get(id);
    if (id === PING_ID && kind === 'error') {
      // A server that knows no pings gives no sign of life during a large message, so silence tells nothing.
      clearTimeout(this.#timer);
    }
    if (exchange) {
      this.#readCount = Math.max(this.#readCount, exchange.sent);
      if (exchange.accept(packet ?? [], kind)) {
        this.#free(exchange);
      }
      exchange.onFrame?.(frame);
    }
  }
}

/** @param {unknown} packet */
function packetKind(packet) {
  return packet instanceof Tuple && packet[0] instanceof Atom ? packet[0].name : '';
}

/**
 * Reads the id of `{mux, Id, Packet}` whose packet cannot be read.
 * @param {Uint8Array} bytes
 * @returns {number | undefined}
 */
function idOf(bytes) {
  // Cut off where the packet starts, and with an arity of 2, the message is the term {mux, Id}.
  for (let end = 10; end < 20; end++) {
    try {
      return decode(bytes.slice(0, end).fill(2, 2, 3))[1];
    } catch {
      // The id has another length.
    }
  }
  return undefined;
}

/** @param {ArrayBuffer[]} parts */
function concatenate(parts) {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.byteLength, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(new Uint8Array(part), offset);
    offset += part.byteLength;
  }
  return whole.buffer;
}
