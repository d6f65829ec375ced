import { encodeNamed } from './encode.js';
import { BertError, connectionError, timeoutError } from './errors.js';
import { Exchange, startTimer } from './exchange.js';
import { Link } from './link.js';
import { atom, tuple } from './terms.js';
import { fromLatin1 } from './text.js';

/** @import { Address, CallOptions, ConnectOptions, State } from './gateway.js' */

/** @typedef {[kind: string, module: string, name: string, args: unknown[], credit?: number]} Request */

/**
 * @typedef {object} Running
 * @property {(timeout: number, patient: boolean, batch?: number) => Promise<IteratorResult<any, undefined>>} next
 *   waits for a value as an exchange does, and gives a subscription credit after each batch of values
 * @property {() => void} stop forgets the request, and cancels it if it still runs
 */

const LOGIN = 'Auth.auth';

const FIRST_RETRY_DELAY = 100;

/** The pause before a subscription starts again on a link that has just ended it. */
const RESTART_DELAY = 1000;

/** A logged-in link that is replaced when it is lost, and the requests that wait for one. */
export class Connection {
  /** @type {State} */
  state = 'connecting';

  #url;
  #openSocket;
  #options;

  /**
   * What to log in with on each new link.
   * @type {unknown}
   */
  #token;

  /**
   * The end of the latest `auth`.
   * @type {Promise<unknown> | undefined}
   */
  #offer;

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

  /** Lets `open` go on. @type {((value?: unknown) => void) | undefined} */
  #endFirstAttempt;

  #abort = () => this.close(this.#options.signal?.reason);

  #check = () => this.#link?.check();

  /**
   * @param {Address} url
   * @param {(address: string | URL) => WebSocket} openSocket
   * @param {ConnectOptions} options
   */
  constructor(url, openSocket, options) {
    this.#url = url;
    this.#openSocket = openSocket;
    this.#options = options;
    this.#token = options.token;
  }

  /** Makes the first attempt, whose failure is final without `retryConnect`. */
  async open() {
    this.#options.signal?.throwIfAborted();
    this.#listen('addEventListener');
    await new Promise((resolve) => {
      this.#endFirstAttempt = resolve;
      this.#attempt();
    });
    this.#requireUsable();
  }

  #requireUsable() {
    if (this.state === 'closed') {
      throw this.#closeReason;
    }
  }

  /** @param {unknown} [error] why, unless the user asked for it */
  close(error) {
    if (this.state !== 'closed') {
      this.#closeReason = error ?? connectionError('The connection is closed');
      this.#listen('removeEventListener');
      this.#dropLink(this.#closeReason);
      this.#waiting.forEach((exchange) => exchange.fail(this.#closeReason));
      this.#waiting.clear();
      this.#enter('closed', error);
    }
  }

  /**
   * Sends a request as soon as there is a link with room for it.
   * @param {CallOptions} options
   * @param {Request} request
   * @returns {Running}
   */
  start({ signal, onFrame, resubscribe, trace = this.#options.trace }, ...request) {
    signal?.throwIfAborted();
    this.#requireUsable();
    const exchange = this.#exchange(valueOf(trace), ...request);
    const restarts = resubscribe && request[0] === 'subscribe';
    const offer = this.#offer;
    let final = false;
    let retried = false;
    let taken = 0;

    const stop = (outcome = {}) => {
      signal?.removeEventListener('abort', abort);
      final = true;
      exchange.abort(outcome);
      this.#waiting.delete(exchange);
      this.#link?.cancel(exchange);
    };
    const abort = () => stop({ error: signal?.reason });
    const send = () => {
      if (this.state === 'closed') {
        exchange.fail(this.#closeReason);
      } else if (!final && !exchange.sent) {
        this.#waiting.add(exchange);
        this.#flush();
      }
    };
    const pause = (/** @type {boolean} */ needed) =>
      new Promise((resolve) => setTimeout(resolve, needed ? RESTART_DELAY : 0));

    /** @type {(error: BertError) => Promise<unknown> | undefined} when to send the request again, if at all */
    const recover = ({ type, code, detail }) => {
      if (code === 504) {
        this.#check();
      }
      if (type === 'protocol' && code === 401 && exchange.name !== LOGIN && typeof this.#token === 'function') {
        const expired = /expired/.test(detail);
        const repeated = retried && taken === 0;
        // An expiry also ends a subscription that has run. What one user asked for is not repeated for another.
        if ((restarts && expired) || (!retried && taken === 0 && offer === this.#offer)) {
          retried = true;
          return this.#renew(expired).then(() => pause(repeated));
        }
      }
      // A gateway that is shutting down ends subscriptions some time before it closes.
      return restarts && code === 503 && type !== 'user' ? pause(type !== 'client') : undefined;
    };

    /** @type {Running['next']} */
    const next = async (timeout, patient, batch) => {
      if (batch && taken > 0 && taken % batch === 0) {
        this.#link?.continue(exchange, 'more', batch);
      }
      for (;;) {
        try {
          const step = await exchange.next(timeout, patient);
          taken++;
          return step;
        } catch (error) {
          const recovery = error instanceof BertError && !final && this.state !== 'closed' && recover(error);
          if (!recovery) {
            throw error;
          }
          taken = exchange.sent = 0;
          exchange.abort();
          recovery.then(send, () => stop({ error }));
        }
      }
    };

    signal?.addEventListener('abort', abort);
    exchange.onFrame = onFrame;
    send();
    return { next, stop };
  }

  /**
   * Logs in with another token, which goes before the known one on a link that is being made.
   * @param {unknown} token
   * @param {(value: unknown) => Promise<unknown>} logIn
   */
  offer(token, logIn) {
    const accepted = (async () => {
      // A plain token is sent before the calls that follow it.
      const value = typeof token === 'function' ? await token() : token;
      await logIn(value);
      this.#token = token;
      if (this.#link) {
        this.#link.loggedIn = true;
        this.#link.token = value;
        this.#link.refused = false;
      }
    })();
    this.#offer = accepted.catch(() => {});
    return accepted;
  }

  /**
   * Logs in again, once for all the requests that are refused meanwhile.
   * @param {boolean} expired
   */
  async #renew(expired) {
    const link = this.#link;
    if (link && this.state === 'open' && !link.renewal) {
      link.loggedIn = false;
      this.#startDeadline();
      link.renewal = this.#authenticate(link, !expired).finally(() => {
        link.renewal = undefined;
        if (link === this.#link) {
          clearTimeout(this.#timer);
        }
      });
    }
    await link?.renewal;
  }

  /** @param {'addEventListener' | 'removeEventListener'} method */
  #listen(method) {
    this.#options.signal?.[method]('abort', this.#abort);
    // A link often dies unnoticed while the machine sleeps or changes networks.
    globalThis[method]?.('online', this.#check);
    globalThis.document?.[method]('visibilitychange', this.#check);
  }

  #startDeadline() {
    const { connectTimeout = 10_000 } = this.#options;
    this.#timer = startTimer(connectTimeout, () =>
      this.#lose(timeoutError(`Connecting and logging in took more than ${connectTimeout} ms`)),
    );
  }

  async #attempt() {
    this.#startDeadline();
    const deadline = this.#timer;
    const isWanted = () => deadline === this.#timer && this.state !== 'closed';
    let address;
    try {
      address = await valueOf(this.#url);
      if (isWanted()) {
        /** @type {Link} */
        const link = new Link(this.#openSocket(address), this.#options, this.state === 'connecting', {
          frame: (...packet) => this.#frame(...packet),
          open: () => this.#logIn(link),
          next: () => this.#flush(),
          fail: (error) => link === this.#link && this.#lose(error),
        });
        this.#link = link;
      }
    } catch (error) {
      // A function may succeed the next time, but an address that is no URL never will.
      if (address !== undefined) {
        this.close(error);
      } else if (isWanted()) {
        this.#lose(error);
      }
    }
  }

  /** @param {Link} link */
  async #logIn(link) {
    try {
      this.#flush();
      await this.#authenticate(link, false);
      if (link === this.#link) {
        clearTimeout(this.#timer);
        this.#openedAt = Date.now();
        this.#enter('open');
        this.#flush();
      }
    } catch (error) {
      if (link.refused) {
        // Trying a refused token again would only get this address throttled.
        this.close(error);
      } else if (link === this.#link) {
        this.#lose(error);
      }
    }
  }

  /**
   * Logs in with the known token, unless `auth` succeeds with another meanwhile.
   * @param {Link} link
   * @param {boolean} mustDiffer whether the token of the link's last login is of no use
   */
  async #authenticate(link, mustDiffer) {
    const isNeeded = async () => {
      for (let awaited; awaited !== this.#offer;) {
        await (awaited = this.#offer);
      }
      return link === this.#link && !link.loggedIn;
    };
    try {
      const token = (await isNeeded()) ? await valueOf(this.#token) : undefined;
      const absent = token === undefined || token === null;
      if (link.renewal && (absent || (token === link.token && (mustDiffer || link.refused)))) {
        // The requests that wait fail with their own 401.
        throw new Error();
      }
      if (!absent && (await isNeeded())) {
        const login = this.#exchange(undefined, 'call', 'Auth', 'auth', [token]);
        link.token = token;
        link.refused = false;
        link.start(login);
        await login.next(Infinity, true);
      }
    } catch (error) {
      link.refused ||= error instanceof BertError && (error.code === 401 || error.code === 403);
      if (await isNeeded()) {
        throw error;
      }
    }
  }

  /** @param {unknown} error */
  #lose(error) {
    const { reconnect = true, retryConnect, maxRetryDelay = 2000 } = this.#options;
    const first = this.state === 'connecting';
    if (!(first ? retryConnect : reconnect)) {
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
    this.#enter(first ? this.state : 'reconnecting', error);
  }

  /** @param {unknown} error */
  #dropLink(error) {
    clearTimeout(this.#timer);
    this.#link?.close(error);
    this.#link = undefined;
    this.#openedAt = Infinity;
  }

  #flush() {
    for (const exchange of this.#waiting) {
      if (!this.#link?.hasRoom) {
        return;
      }
      if (this.state === 'open' || (this.#offer && exchange.name === LOGIN)) {
        this.#waiting.delete(exchange);
        this.#link.start(exchange);
      }
    }
  }

  /**
   * @param {State} state
   * @param {unknown} [error]
   */
  #enter(state, error) {
    this.state = state;
    if (state !== 'connecting') {
      this.#endFirstAttempt?.();
    }
    // Later, so that a listener that throws or closes cannot leave a change half made.
    queueMicrotask(() => this.#options.onState?.(state, error));
  }

  /**
   * @param {Record<string, string> | undefined} trace
   * @param {Request} request
   */
  #exchange(trace, ...[kind, module, name, ...rest]) {
    const id = ++this.#lastId;
    const label = `${module}.${name}`;
    const headers = Object.entries(trace ?? {}).map((header) => tuple(...header));
    const frames = [this.#frame(label, id, kind, atom(module), atom(name), ...rest)];
    if (headers.length > 0) {
      frames.unshift(this.#frame(label, id, 'info', atom('trace'), headers));
    }
    return new Exchange(id, label, frames);
  }

  /**
   * @param {string} label the module and function, for messages
   * @param {number} id
   * @param {string} kind
   * @param {...unknown} fields
   */
  #frame(label, id, kind, ...fields) {
    const message = tuple(atom('mux'), id, tuple(atom(kind), ...fields));
    const bytes = encodeNamed(message, this.#options, (path) => `${path.replace('[2][3]', 'args')} of ${label}`);
    return this.#options.base64 ? btoa(fromLatin1(bytes)) : bytes;
  }
}

/** @param {any} source a value, or a function that gives it */
function valueOf(source) {
  return typeof source === 'function' ? source() : source;
}
