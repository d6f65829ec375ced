import { Connection } from './connection.js';

/** @import { Running } from './connection.js' */
/** @import { DecodeOptions } from './decode.js' */

/** @typedef {'connecting' | 'open' | 'reconnecting' | 'closed'} State */

/** @typedef {string | URL | (() => string | URL | Promise<string | URL>)} Address */

/**
 * The headers that propagate a trace, such as `traceparent`, or a function that gives them for each request.
 * @typedef {Record<string, string> | (() => Record<string, string> | undefined)} Trace
 */

/**
 * @typedef {object} CallOptions
 * @property {number} [timeout] how many milliseconds to wait for an answer, or for each value of a subscription
 * @property {AbortSignal} [signal] cancels the requests, which then fail with its reason
 * @property {number} [credit] how many values of a subscription the server may send ahead; 32 by default
 * @property {boolean} [resubscribe] whether a subscription starts again after a lost connection or an expired login
 * @property {Trace} [trace] what joins the requests to a trace
 * @property {(frame: string | ArrayBuffer) => void} [onFrame] sees each answer as it came, before its value is given
 */

/**
 * @typedef {object} ConnectionOptions
 * @property {unknown} [token] what to log in with, or a function, possibly async, that gives it for each login
 * @property {boolean} [base64] whether to use text frames with base64 in place of binary frames
 * @property {number} [timeout] how many milliseconds a call may take; 60,000 by default
 * @property {number} [connectTimeout] how many milliseconds connecting and logging in may take; 10,000 by default
 * @property {boolean} [reconnect] whether to replace a lost connection; true by default
 * @property {boolean} [retryConnect] whether to keep trying when the first attempt fails
 * @property {number} [heartbeat] after how many silent milliseconds to ask for a sign of life; 20,000 by default
 * @property {Trace} [trace] what joins each request to a trace
 * @property {number} [maxRetryDelay] the longest pause between attempts in milliseconds; 2,000 by default
 * @property {number} [maxInFlight] how many requests may run before further ones wait; 256 by default, as on a gateway
 * @property {AbortSignal} [signal] stops connecting, and later closes the connection
 * @property {(state: State, error?: any) => void} [onState] hears of each change of state and each failed attempt
 * @property {new (url: string) => any} [WebSocket] the WebSocket class, where the platform has none
 */

/** @typedef {ConnectionOptions & DecodeOptions} ConnectOptions */

/**
 * Connects to a gateway, and logs in if there is a token.
 * @param {Address} url its WebSocket endpoint, which in a page may be relative: `/bert/ws`; or a function, possibly
 *   async, that gives it for each attempt
 * @param {ConnectOptions} [options]
 * @returns {Promise<Gateway>} rejected if the gateway cannot be reached or refuses the token
 */
export async function connect(url, options = {}) {
  const Socket = options.WebSocket ?? globalThis.WebSocket;
  if (!Socket) {
    throw new TypeError((await import('./diagnosis.js')).NO_WEB_SOCKET);
  }
  const connection = new Connection(
    url,
    (address) => new Socket(new URL(address, globalThis.location?.href).href.replace(/^http/, 'ws')),
    options,
  );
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
   * @template [T=any] the type of the result, which is not checked
   * @param {string} module
   * @param {string} name
   * @param {...unknown} args
   * @returns {Promise<T>}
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
   * @template [T=any] the type of the values, which is not checked
   * @param {string} module
   * @param {string} name
   * @param {...unknown} args
   * @returns {AsyncGenerator<T, void, undefined>}
   */
  subscribe(module, name, ...args) {
    /** @type {Running | undefined} */
    let running;
    const values = this.#values(
      (credit) => (running = this.#connection.start(this.#options, 'subscribe', module, name, args, credit)),
    );
    // A generator would put these off until the next value has come, which may be never.
    for (const method of /** @type {const} */ (['return', 'throw'])) {
      const leave = values[method];
      values[method] = (/** @type {any} */ value) => {
        running?.stop();
        return leave.call(values, value);
      };
    }
    return values;
  }

  /**
   * Logs in. A token that is accepted is used again after each reconnection.
   * @param {unknown} token a token, or a function, possibly async, that gives one
   * @returns {Promise<void>}
   */
  auth(token) {
    return this.#connection.offer(token, (value) => this.call('Auth', 'auth', value));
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
    const { next, stop } = this.#connection.start(this.#options, kind, module, name, args);
    try {
      return (await next(this.#options.timeout ?? this.#defaultTimeout, false)).value;
    } finally {
      stop();
    }
  }

  /** @param {(credit: number) => Running} start */
  async *#values(start) {
    const { timeout, credit = 32 } = this.#options;
    const { next, stop } = start(credit);
    try {
      for (;;) {
        const { done, value } = await next(
          timeout ?? this.#defaultTimeout,
          timeout === undefined,
          Math.ceil(credit / 2),
        );
        if (done) {
          return;
        }
        yield value;
      }
    } finally {
      stop();
    }
  }
}
