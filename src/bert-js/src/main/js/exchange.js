import { connectionError, protocolError, serverError, timeoutError } from './errors.js';

/** @import { Tuple } from './terms.js' */

/** The longest delay that setTimeout does not take for none. */
const MAX_TIMER = 2 ** 31 - 1;

/**
 * Calls back after a time, unless that is 0 or Infinity.
 * @param {number} millis
 * @param {() => void} callback
 */
export function startTimer(millis, callback) {
  return millis > 0 && millis <= MAX_TIMER ? setTimeout(callback, millis) : undefined;
}

/** One request and what comes back for it. It is sent at most once. */
export class Exchange {
  /** Whether the request has been written to a socket. */
  sent = false;

  /** @type {((frame: string | ArrayBuffer) => void) | undefined} */
  onFrame;

  /** @type {unknown[]} */
  #values = [];

  /** @type {{ error?: unknown } | undefined} */
  #outcome;

  /** @type {(() => void) | undefined} */
  #wake;

  /**
   * @param {number} id
   * @param {string} name the module and function, for messages
   * @param {string | Uint8Array<ArrayBuffer>} frame
   */
  constructor(id, name, frame) {
    this.id = id;
    this.name = name;
    this.frame = frame;
  }

  /**
   * @param {Tuple} packet what the server sent under this id
   * @param {string} kind the packet's first element
   * @returns {boolean} whether the server has ended the request
   */
  accept(packet, kind) {
    switch (`${kind}/${packet.length}`) {
      case 'next/2':
        this.#values.push(packet[1]);
        break;
      case 'reply/2':
        this.#values.push(packet[1]);
        this.#outcome = {};
        break;
      case 'noreply/1':
      case 'done/1':
        this.#outcome = {};
        break;
      case 'error/2':
        this.fail(serverError(packet[1]));
        break;
      case 'info/3':
        break;
      default:
        this.fail(protocolError(`The server answered ${this.name} with something other than BERT-RPC`));
    }
    this.#wake?.();
    return this.#outcome !== undefined;
  }

  /**
   * Ends the exchange after the values that have arrived.
   * @param {unknown} error
   */
  fail(error) {
    this.#outcome ??= { error };
    this.#wake?.();
  }

  /**
   * Ends the exchange at once.
   * @param {unknown} error
   */
  abort(error) {
    this.#values = [];
    this.#outcome = { error };
    this.#wake?.();
  }

  /**
   * Waits for the next value or the end.
   * @param {number} timeout
   * @param {boolean} patient whether the timeout is only for the wait to be sent
   * @returns {Promise<IteratorResult<unknown, undefined>>}
   */
  async next(timeout, patient) {
    if (this.#isWaiting()) {
      const timer = startTimer(timeout, () => {
        if (!this.sent) {
          this.fail(connectionError(`${this.name} could not be sent within ${timeout} ms`));
        } else if (!patient) {
          this.fail(timeoutError(`${this.name} gave no answer within ${timeout} ms`));
        }
      });
      while (this.#isWaiting()) {
        await new Promise((resolve) => (this.#wake = () => resolve(undefined)));
      }
      clearTimeout(timer);
    }
    if (this.#values.length > 0) {
      return { done: false, value: this.#values.shift() };
    }
    if (this.#outcome && 'error' in this.#outcome) {
      throw this.#outcome.error;
    }
    return { done: true, value: undefined };
  }

  #isWaiting() {
    return this.#values.length === 0 && !this.#outcome;
  }
}
