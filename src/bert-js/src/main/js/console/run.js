import { BertError } from '../bert.js';
import { count, messageOf } from './dom.js';

/** @import { Gateway } from '../bert.js' */
/** @import { Sent } from './composer.js' */

/** How many values of a subscription are shown. */
export const SHOWN_VALUES = 200;

/** How much of a subscription is kept to be copied. */
const [MAX_FRAMES, MAX_BYTES] = [100_000, 32 << 20];

/** @typedef {Pick<Run, 'outcome' | 'tone' | 'millis'>} Summary what is known of a run after a reload */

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
  millis = 0;

  /** Whether the oldest frames are gone. */
  shortened = false;

  /** Whether it ran before the page was loaded. */
  earlier = false;

  /** @type {unknown} */
  error;

  #values = 0;
  #bytes = 0;
  #keptBytes = 0;
  #controller = new AbortController();

  /** @param {Sent} draft */
  constructor(draft) {
    this.draft = draft;
  }

  /**
   * @param {Sent} draft
   * @param {Summary} summary
   */
  static recalled(draft, { outcome, tone, millis }) {
    return Object.assign(new Run(draft), { outcome, tone, millis, running: false, earlier: true });
  }

  /** The frames without the one that only ends a subscription. */
  get answers() {
    return this.outcome === 'Done' ? this.frames.slice(0, -1) : this.frames;
  }

  get time() {
    const { millis } = this;
    return millis < 1000 ? `${millis.toFixed(millis < 10 ? 1 : 0)} ms` : `${(millis / 1000).toFixed(2)} s`;
  }

  get measures() {
    const parts = [this.time, count(this.#bytes, 'byte')];
    if (this.draft.kind === 'subscribe') {
      parts.push(
        count(this.#values, 'value') + (this.#values > SHOWN_VALUES ? `, the last ${SHOWN_VALUES} shown` : ''),
      );
    }
    return parts.join(' · ');
  }

  /**
   * @param {Gateway} gateway
   * @param {unknown[]} args
   * @param {() => void} changed
   */
  async start(gateway, args, changed) {
    const started = performance.now();
    const { kind, module, name } = this.draft;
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
          this.millis = performance.now() - started;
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
    this.millis = performance.now() - started;
    changed();
  }

  stop() {
    this.#controller.abort();
  }

  /** @param {Uint8Array} frame */
  #keep(frame) {
    this.#bytes += frame.length;
    this.#keptBytes += frame.length;
    this.frames.push(frame);
    if ((this.frames.length > MAX_FRAMES || this.#keptBytes > MAX_BYTES) && this.frames.length > 2) {
      // Many at a time, since each removal moves the rest.
      this.frames.splice(0, Math.ceil(this.frames.length / 10)).forEach(({ length }) => (this.#keptBytes -= length));
      this.shortened = true;
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    if (this.#controller.signal.aborted) {
      this.outcome = 'Stopped';
      return;
    }
    this.error = error;
    [this.outcome, this.tone, this.failure] = ['Failed', 'bad', messageOf(error)];
    if (error instanceof BertError && error.type !== 'client') {
      const refused = error.type === 'protocol' && [401, 403].includes(error.code);
      this.outcome = `${refused ? 'Refused' : 'Error'} ${error.code}`;
      this.failure = (error.class === 'BERTError' ? '' : `${error.class}: `) + error.message;
    }
  }
}
