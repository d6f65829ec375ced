import { BertError } from '../bert.js';
import { count, messageOf } from './dom.js';

/** @import { Gateway } from '../bert.js' */
/** @import { Draft } from './composer.js' */

/** How many answers of a subscription are kept. */
const MAX_FRAMES = 200;

/** One request from the console, and what has come of it. */
export class Run {
  /**
   * The latest answers as they came.
   * @type {Uint8Array[]}
   */
  frames = [];

  running = true;
  outcome = 'Waiting';
  tone = 'busy';
  failure = '';

  #values = 0;
  #bytes = 0;
  #millis = 0;
  #controller = new AbortController();

  /** @param {Draft} draft */
  constructor(draft) {
    this.draft = draft;
  }

  get time() {
    const millis = this.#millis;
    return millis < 1000 ? `${millis.toFixed(millis < 10 ? 1 : 0)} ms` : `${(millis / 1000).toFixed(2)} s`;
  }

  get measures() {
    const parts = [this.time, count(this.#bytes, 'byte')];
    if (this.draft.kind === 'subscribe') {
      parts.push(count(this.#values, 'value') + (this.#values > MAX_FRAMES ? `, the last ${MAX_FRAMES} shown` : ''));
    }
    return parts.join(' · ');
  }

  /**
   * @param {Gateway} gateway
   * @param {() => void} changed
   */
  async start(gateway, changed) {
    const started = performance.now();
    const { kind, module, name, args } = this.draft;
    const watched = gateway.with({
      signal: this.#controller.signal,
      onFrame: (frame) => this.#keep(new Uint8Array(/** @type {ArrayBuffer} */ (frame))),
    });
    try {
      if (kind === 'subscribe') {
        this.outcome = 'Streaming';
        const values = watched.subscribe(module, name, ...args);
        while (!(await values.next()).done) {
          this.#values++;
          this.#millis = performance.now() - started;
          changed();
        }
      } else {
        await watched[kind](module, name, ...args);
      }
      [this.outcome, this.tone] = [{ call: 'Reply', cast: 'Accepted', subscribe: 'Done' }[kind], 'good'];
    } catch (error) {
      this.#fail(error);
    }
    this.running = false;
    this.#millis = performance.now() - started;
    changed();
  }

  stop() {
    this.#controller.abort();
  }

  /** @param {Uint8Array} frame */
  #keep(frame) {
    this.#bytes += frame.length;
    // One more, for the packet that ends a subscription.
    if (this.frames.push(frame) > MAX_FRAMES + 1) {
      this.frames.shift();
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    if (this.#controller.signal.aborted) {
      this.outcome = 'Stopped';
      return;
    }
    [this.outcome, this.tone, this.failure] = ['Failed', 'bad', messageOf(error)];
    if (error instanceof BertError && error.type !== 'client') {
      const refused = error.type === 'protocol' && [401, 403].includes(error.code);
      this.outcome = `${refused ? 'Refused' : 'Error'} ${error.code}`;
      this.failure = (error.class === 'BERTError' ? '' : `${error.class}: `) + error.message;
    }
  }
}
