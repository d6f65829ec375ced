import { decode, decode64 } from './decode.js';
import { connectionError, protocolError, serverError } from './errors.js';
import { Atom, Tuple } from './terms.js';

/** @import { DecodeOptions } from './decode.js' */
/** @import { BertError } from './errors.js' */
/** @import { Exchange } from './exchange.js' */

/**
 * @typedef {object} LinkListener
 * @property {() => void} opened
 * @property {() => void} freed a request has left the link
 * @property {(error: BertError) => void} lost
 */

/** One WebSocket and the multiplexed requests that are in flight on it. */
export class Link {
  #socket;
  #options;
  #listener;
  #cancelFrame;

  /**
   * The requests in the order in which they were sent.
   * @type {Map<number, { exchange: Exchange, position: number }>}
   */
  #inFlight = new Map();

  #sentCount = 0;

  /** The position of the latest request that the server is known to have read. */
  #readCount = 0;

  /**
   * @param {WebSocket} socket
   * @param {DecodeOptions} options
   * @param {(id: number) => Exchange['frame']} cancelFrame
   * @param {LinkListener} listener
   */
  constructor(socket, options, cancelFrame, listener) {
    this.#socket = socket;
    this.#options = options;
    this.#cancelFrame = cancelFrame;
    this.#listener = listener;
    // The query may hold a credential.
    const address = socket.url.split('?')[0];
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }) => this.#receive(data);
    socket.onerror = socket.onclose = () => listener.lost(connectionError(`Cannot connect to ${address}`));
    socket.onopen = () => {
      // A close event always follows an error, and says more.
      socket.onerror = () => {};
      socket.onclose = ({ code, reason }) =>
        listener.lost(connectionError(`The connection to ${address} was lost (${`${code} ${reason}`.trim()})`));
      listener.opened();
    };
  }

  get size() {
    return this.#inFlight.size;
  }

  get isOpen() {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  /** @param {Exchange} exchange */
  start(exchange) {
    this.#inFlight.set(exchange.id, { exchange, position: ++this.#sentCount });
    exchange.sent = true;
    this.#send(exchange.frame);
  }

  /**
   * Sends a further packet of a request, unless that has ended.
   * @param {Exchange} exchange
   * @param {Exchange['frame']} frame
   */
  continue(exchange, frame) {
    if (this.#inFlight.has(exchange.id)) {
      this.#send(frame);
    }
  }

  /**
   * Tells the server to stop a request, unless that has ended.
   * @param {Exchange} exchange
   */
  cancel({ id }) {
    if (this.#inFlight.delete(id)) {
      this.#send(this.#cancelFrame(id));
      this.#listener.freed();
    }
  }

  /** @param {unknown} error what the requests in flight fail with */
  close(error) {
    const socket = this.#socket;
    // Node's "ws" package throws an error that has no handler.
    socket.onopen = socket.onmessage = socket.onerror = socket.onclose = () => {};
    socket.close(1000);
    this.#inFlight.forEach(({ exchange }) => exchange.fail(error));
    this.#inFlight.clear();
  }

  /** @param {Exchange['frame']} frame */
  #send(frame) {
    if (this.isOpen) {
      this.#socket.send(frame);
    }
  }

  /** @param {string | ArrayBuffer} data */
  #receive(data) {
    let message;
    try {
      message = typeof data === 'string' ? decode64(data, this.#options) : decode(data, this.#options);
    } catch (error) {
      this.#failAfter(0, protocolError(`Cannot read an answer: ${/** @type {Error} */ (error).message}`));
      return;
    }
    const kind = packetKind(message);
    if (kind === 'mux') {
      this.#deliver(message[1], message[2], data);
    } else if (kind === 'error') {
      // The server could not read a message, so it does not know the id. It reads in order, which clears every
      // request up to the latest that it has answered.
      this.#failAfter(this.#readCount, serverError(message[1]));
    }
  }

  /**
   * @param {number} id
   * * @param {any} packet
   * @param {string | ArrayBuffer} frame
   */
  #deliver(id, packet, frame) {
    const request = this.#inFlight.get(id);
    // An answer that crossed a cancellation has no request.
    if (request) {
      this.#readCount = Math.max(this.#readCount, request.position);
      if (request.exchange.accept(packet ?? [], packetKind(packet))) {
        this.#inFlight.delete(id);
        this.#listener.freed();
      }
      request.exchange.onFrame?.(frame);
    }
  }

  /**
   * @param {number} cleared the position of the latest request to leave alone
   * @param {BertError} error
   */
  #failAfter(cleared, error) {
    for (const { exchange, position } of [...this.#inFlight.values()]) {
      if (position > cleared) {
        exchange.fail(error);
        this.cancel(exchange);
      }
    }
  }
}

/** @param {unknown} packet */
function packetKind(packet) {
  return packet instanceof Tuple && packet[0] instanceof Atom ? packet[0].name : '';
}
