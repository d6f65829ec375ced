import { encode, encode64 } from './encode.js';
import { BertError, connectionError, timeoutError } from './errors.js';
import { Exchange, startTimer } from './exchange.js';
import { Link } from './link.js';
import { atom, tuple } from './terms.js';

/** @import { ConnectOptions, State } from './gateway.js' */

const FIRST_RETRY_DELAY = 100;

/** A logged-in link that is replaced when it is lost, and the requests that wait for one. */
export class Connection {
  /** @type {State} */
  state = 'connecting';

  /**
   * What to log in with on each new link.
   * @type {unknown}
   */
  token;

  #openSocket;
  #options;

  /** @type {Link | undefined} */
  #link;

  /** @type {Set<Exchange>} */
  #waiting = new Set();

  #lastId = 0;
  #retryDelay = FIRST_RETRY_DELAY;
  #openedAt = Infinity;

  /** @type {ReturnType<typeof startTimer>} */
  #timer;

  /** @type {unknown} */
  #closeReason;

  /** @type {{ resolve: (value?: unknown) => void, reject: (error: unknown) => void } | undefined} */
  #firstAttempt;

  #abort = () => this.close(this.#options.signal?.reason);

  /**
   * @param {() => WebSocket} openSocket
   * @param {ConnectOptions} options
   */
  constructor(openSocket, options) {
    this.#openSocket = openSocket;
    this.#options = options;
    this.token = options.token;
  }

  /** Makes the first attempt, whose failure is final. */
  open() {
    return new Promise((resolve, reject) => {
      this.#firstAttempt = { resolve, reject };
      this.#options.signal?.throwIfAborted();
      this.#options.signal?.addEventListener('abort', this.#abort);
      this.#attempt();
    });
  }

  /** @param {unknown} [error] why, unless the user asked for it */
  close(error) {
    if (this.state !== 'closed') {
      this.#closeReason = error ?? connectionError('The connection is closed');
      this.#options.signal?.removeEventListener('abort', this.#abort);
      this.#dropLink(this.#closeReason);
      this.#waiting.forEach((exchange) => exchange.fail(this.#closeReason));
      this.#waiting.clear();
      this.#firstAttempt?.reject(this.#closeReason);
      this.#enter('closed', error);
    }
  }

  /**
   * Sends a request as soon as there is a link with room for it.
   * @param {string} kind
   * @param {string} module
   * @param {string} name
   * @param {...unknown} rest the arguments, and for a subscription its credit
   */
  start(kind, module, name, ...rest) {
    if (this.state === 'closed') {
      throw this.#closeReason;
    }
    const exchange = this.#exchange(kind, module, name, ...rest);
    this.#waiting.add(exchange);
    this.#flush();
    return exchange;
  }

  /**
   * @param {Exchange} exchange
   * @param {number} credit
   */
  grant(exchange, credit) {
    this.#link?.continue(exchange, this.#frame(exchange.id, 'more', credit));
  }

  /**
   * Forgets a request, and cancels it if it is still running.
   * @param {Exchange} exchange
   */
  release(exchange) {
    this.#waiting.delete(exchange);
    this.#link?.cancel(exchange);
  }

  #attempt() {
    const { connectTimeout = 10_000 } = this.#options;
    this.#timer = startTimer(connectTimeout, () =>
      this.#lose(timeoutError(`Connecting and logging in took more than ${connectTimeout} ms`)),
    );
    try {
      /** @type {Link} */
      const link = new Link(this.#openSocket(), this.#options, (id) => this.#frame(id, 'cancel'), {
        opened: () => this.#logIn(link),
        freed: () => this.#flush(),
        lost: (error) => this.#lose(error),
      });
      this.#link = link;
    } catch (error) {
      this.close(error);
    }
  }

  /** @param {Link} link */
  async #logIn(link) {
    let failure;
    try {
      const token = typeof this.token === 'function' ? await this.token() : this.token;
      if (token !== undefined && token !== null && link === this.#link) {
        const login = this.#exchange('call', 'Auth', 'auth', [token]);
        link.start(login);
        await login.next(Infinity, true);
      }
    } catch (error) {
      failure = { error };
    }
    if (link !== this.#link) {
      return;
    }
    if (!failure) {
      clearTimeout(this.#timer);
      this.#openedAt = Date.now();
      this.#firstAttempt?.resolve();
      this.#enter('open');
      this.#flush();
    } else if (failure.error instanceof BertError && [401, 403].includes(failure.error.code)) {
      // Trying a refused token again would only get this address throttled.
      this.close(failure.error);
    } else {
      this.#lose(failure.error);
    }
  }

  /** @param {unknown} error */
  #lose(error) {
    const { reconnect = true, maxRetryDelay = 2000 } = this.#options;
    if (!reconnect || this.state === 'connecting') {
      this.close(error);
      return;
    }
    // A server that accepts connections only to drop them must not reset the back-off.
    if (Date.now() - this.#openedAt > maxRetryDelay) {
      this.#retryDelay = FIRST_RETRY_DELAY;
    }
    this.#dropLink(error);
    const delay = Math.min(this.#retryDelay, maxRetryDelay);
    this.#retryDelay = 2 * delay;
    // Jitter spreads out the clients of a server that has restarted.
    this.#timer = setTimeout(() => this.#attempt(), (delay * (1 + Math.random())) / 2);
    this.#enter('reconnecting', error);
  }

  /** @param {unknown} error */
  #dropLink(error) {
    clearTimeout(this.#timer);
    this.#link?.close(error);
    this.#link = undefined;
    this.#openedAt = Infinity;
  }

  #flush() {
    const { maxInFlight = 256 } = this.#options;
    for (const exchange of this.#waiting) {
      if (this.state !== 'open' || !this.#link?.isOpen || this.#link.size >= maxInFlight) {
        return;
      }
      this.#waiting.delete(exchange);
      this.#link.start(exchange);
    }
  }

  /**
   * @param {State} state
   * @param {unknown} [error]
   */
  #enter(state, error) {
    this.state = state;
    // Later, so that a listener that throws or closes cannot leave a change half made.
    queueMicrotask(() => this.#options.onState?.(state, error));
  }

  /**
   * @param {string} kind
   * @param {string} module
   * @param {string} name
   * @param {...unknown} rest
   */
  #exchange(kind, module, name, ...rest) {
    const id = ++this.#lastId;
    return new Exchange(id, `${module}.${name}`, this.#frame(id, kind, atom(module), atom(name), ...rest));
  }

  /**
   * @param {number} id
   * @param {string} kind
   * @param {...unknown} fields
   */
  #frame(id, kind, ...fields) {
    const message = tuple(atom('mux'), id, tuple(atom(kind), ...fields));
    return (this.#options.base64 ? encode64 : encode)(message, this.#options);
  }
}
