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

/** @typedef {string | Uint8Array<ArrayBuffer>} Frame */

/** One request and what comes back for it. */
export class Exchange {
  /** Its place among the requests that were written to its socket, or 0 until it is. */
  sent = 0;

  /** @type {((frame: string | ArrayBuffer) => void) | undefined} */
  onFrame;

  /** @type {unknown[]} */
  #values = [];

  /** @type {{ error?: unknown } | undefined} */
  #outcome;

  /** @type {((value?: unknown) => void) | undefined} */
  #wake;

  /**
   * @param {number} id
   * @param {string} name the module and function, for messages
   * @param {Frame[]} frames its info packets, and the request
   */
  constructor(id, name, frames) {
    this.id = id;
    this.name = name;
    this.frames = frames;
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
        this.fail(protocolError('Cannot read an answer: it is not BERT-RPC'));
    }
    this.#wake?.();
    return !!this.#outcome;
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
   * Ends the exchange at once, or without an outcome takes its end back.
   * @param {{ error?: unknown }} [outcome]
   */
  abort(outcome) {
    this.#values = [];
    this.#outcome = outcome;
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
        await new Promise((resolve) => (this.#wake = resolve));
      }
      clearTimeout(timer);
    }
    const done = this.#values.length === 0;
    if (done && this.#outcome && 'error' in this.#outcome) {
      throw this.#outcome.error;
    }
    return /** @type {IteratorResult<unknown, undefined>} */ ({ done, value: this.#values.shift() });
  }

  #isWaiting() {
    return this.#values.length === 0 && !this.#outcome;
  }
}
