import { Connection } from './connection.js';

/** @import { DecodeOptions } from './decode.js' */

/** @typedef {'connecting' | 'open' | 'reconnecting' | 'closed'} State */

/**
 * @typedef {object} CallOptions
 * @property {number} [timeout] how many milliseconds to wait for an answer, or for each value of a subscription
 * @property {AbortSignal} [signal] cancels the requests, which then fail with its reason
 * @property {number} [credit] how many values of a subscription the server may send ahead; 32 by default
 * @property {(frame: string | ArrayBuffer) => void} [onFrame] sees each answer as it came, before its value is given
 */

/**
 * @typedef {object} ConnectionOptions
 * @property {unknown} [token] what to log in with, or a function, possibly async, that gives it for each login
 * @property {boolean} [base64] whether to use text frames with base64 in place of binary frames
 * @property {number} [timeout] how many milliseconds a call may take; 60,000 by default
 * @property {number} [connectTimeout] how many milliseconds connecting and logging in may take; 10,000 by default
 * @property {boolean} [reconnect] whether to replace a lost connection; true by default
 * @property {number} [maxRetryDelay] the longest pause between attempts in milliseconds; 2,000 by default
 * @property {number} [maxInFlight] how many requests may run before further ones wait; 256 by default, as on a gateway
 * @property {AbortSignal} [signal] stops connecting, and later closes the connection
 * @property {(state: State, error?: any) => void} [onState] hears of each change of state and each failed attempt
 * @property {new (url: string) => any} [WebSocket] the WebSocket class, where the platform has none
 */

/** @typedef {ConnectionOptions & DecodeOptions} ConnectOptions */

/**
 * Connects to a gateway, and logs in if there is a token.
 * @param {string | URL} url its WebSocket endpoint, which in a page may be relative: `/bert/ws`
 * @param {ConnectOptions} [options]
 * @returns {Promise<Gateway>} rejected if the gateway cannot be reached or refuses the token
 */
export async function connect(url, options = {}) {
  const Socket = options.WebSocket ?? globalThis.WebSocket;
  if (!Socket) {
    throw new TypeError(
      'There is no WebSocket here: use Node 22 or later, start Node 20 with --experimental-websocket, ' +
        'or pass a class such as that of the package "ws" as the option WebSocket',
    );
  }
  const address = new URL(url, globalThis.location?.href).href.replace(/^http/, 'ws');
  const connection = new Connection(() => new Socket(address), options);
  await connection.open();
  return new Gateway(connection, options.timeout ?? 60_000, {});
}

/** A connection to a gateway, made by {@link connect}. Its requests run side by side. */
export class Gateway {
  #connection;
  #defaultTimeout;
  #options;

  /**
   * @param {Connection} connection
   * @param {number} defaultTimeout
   * @param {CallOptions} options
   */
  constructor(connection, defaultTimeout, options) {
    this.#connection = connection;
    this.#defaultTimeout = defaultTimeout;
    this.#options = options;
  }

  get state() {
    return this.#connection.state;
  }

  /**
   * Returns a view of the same connection whose requests have other options.
   * @param {CallOptions} options
   * @returns {Gateway}
   */
  with(options) {
    if (options.credit !== undefined && !(Number.isSafeInteger(options.credit) && options.credit > 0)) {
      throw new RangeError('The credit must be a positive integer');
    }
    return new Gateway(this.#connection, this.#defaultTimeout, { ...this.#options, ...options });
  }

  /**
   * Calls a function and gives its result.
   * @param {string} module
   * @param {string} name
   * @param {...unknown} args
   * @returns {Promise<any>}
   */
  call(module, name, ...args) {
    return this.#request('call', module, name, args);
  }

  /**
   * Starts a function, and waits only until the gateway has accepted that.
   * @param {string} module
   * @param {string} name
   * @param {...unknown} args
   * @returns {Promise<void>}
   */
  async cast(module, name, ...args) {
    await this.#request('cast', module, name, args);
  }

  /**
   * Gives the values of a stream as they come. It starts with the iteration, and leaving that cancels it.
   * @param {string} module
   * @param {string} name
   * @param {...unknown} args
   * @returns {AsyncGenerator<any, void, undefined>}
   */
  async *subscribe(module, name, ...args) {
    const { timeout, credit = 32 } = this.#options;
    const { exchange, release } = this.#start('subscribe', module, name, args, credit);
    const batch = Math.ceil(credit / 2);
    try {
      for (let taken = 1; ; taken++) {
        const { done, value } = await exchange.next(timeout ?? this.#defaultTimeout, timeout === undefined);
        if (done) {
          return;
        }
        yield value;
        if (taken % batch === 0) {
          this.#connection.grant(exchange, batch);
        }
      }
    } finally {
      release();
    }
  }

  /**
   * Logs in. A token that is accepted is used again after each reconnection.
   * @param {unknown} token a token, or a function, possibly async, that gives one
   * @returns {Promise<void>}
   */
  async auth(token) {
    await this.call('Auth', 'auth', typeof token === 'function' ? await token() : token);
    this.#connection.token = token;
  }

  /** Closes the connection for good. Unfinished requests fail. */
  close() {
    this.#connection.close();
  }

  /**
   * @param {string} kind
   * @param {string} module
   * @param {string} name
   * @param {unknown[]} args
   */
  async #request(kind, module, name, args) {
    const { exchange, release } = this.#start(kind, module, name, args);
    try {
      return (await exchange.next(this.#options.timeout ?? this.#defaultTimeout, false)).value;
    } finally {
      release();
    }
  }

  /** @param {Parameters<Connection['start']>} request */
  #start(...request) {
    const { signal, onFrame } = this.#options;
    signal?.throwIfAborted();
    const exchange = this.#connection.start(...request);
    exchange.onFrame = onFrame;
    const release = () => {
      signal?.removeEventListener('abort', abort);
      this.#connection.release(exchange);
    };
    const abort = () => {
      exchange.abort(signal?.reason);
      release();
    };
    signal?.addEventListener('abort', abort);
    return { exchange, release };
  }
}
