import { decode } from '../bert.js';
import { byId, Choice, element, setText } from './dom.js';
import { showTerms } from './viewer.js';

/** @import { Draft } from './composer.js' */
/** @import { Run } from './run.js' */

const MAX_RUNS = 50;

/** The list of requests, and the answer to the one that is selected. */
export class History {
  /**
   * Each run and its button, oldest first.
   * @type {Map<Run, HTMLButtonElement>}
   */
  #runs = new Map();

  /** @type {Run | undefined} */
  #selected;

  /** @type {Set<Run>} */
  #stale = new Set();

  #view = new Choice('answer-view', () => this.#showAnswer());
  #recalled;

  /** @param {(draft: Draft) => void} recalled */
  constructor(recalled) {
    this.#recalled = recalled;
    byId('stop').addEventListener('click', () => this.#selected?.stop());
    byId('clear').addEventListener('click', () => {
      this.#trim(0);
      this.#select(undefined);
    });
  }

  /** @param {Run} run */
  add(run) {
    const button = element('button', { type: 'button', class: 'item' });
    button.addEventListener('click', () => {
      this.#select(run);
      this.#recalled(run.draft);
    });
    this.#runs.set(run, button);
    byId('history').prepend(button);
    this.#trim(MAX_RUNS);
    this.#label(run);
    this.#select(run);
  }

  /**
   * Shows a run's progress, at most once for each frame of the screen.
   * @param {Run} run
   */
  update(run) {
    if (!this.#stale.has(run)) {
      this.#stale.add(run);
      requestAnimationFrame(() => {
        this.#stale.delete(run);
        this.#label(run);
        if (run === this.#selected) {
          this.#showAnswer();
        }
      });
    }
  }

  /** @param {number} size */
  #trim(size) {
    for (const [run, button] of this.#runs) {
      if (this.#runs.size > size) {
        run.stop();
        button.remove();
        this.#runs.delete(run);
      }
    }
  }

  /** @param {Run | undefined} selected */
  #select(selected) {
    this.#selected = selected;
    this.#runs.forEach((button, run) => (button.ariaCurrent = String(run === selected)));
    byId('no-history').hidden = byId('no-answer').hidden = Boolean(selected);
    byId('clear').hidden = !selected;
    this.#showAnswer();
  }

  /** @param {Run} run */
  #label(run) {
    const { kind, module, name, text } = run.draft;
    this.#runs
      .get(run)
      ?.replaceChildren(
        element('code', {}, `${module}.${name}`, element('span', { class: 'muted' }, `(${text.trim().slice(0, 80)})`)),
        element('small', { 'data-tone': run.tone }, run.outcome),
        element('small', { class: 'muted' }, run.running ? kind : `${kind} · ${run.time}`),
      );
  }

  #showAnswer() {
    const run = this.#selected;
    const answer = byId('answer');
    const view = this.#view.value;
    let frames = run?.frames ?? [];
    if (run?.draft.kind === 'subscribe' && view !== 'bytes') {
      frames = frames.filter((frame, i) => i < frames.length - 1 || decode(frame)[2][0].name !== 'done');
    }
    const follows =
      run?.draft.kind === 'subscribe' && answer.scrollTop + answer.clientHeight >= answer.scrollHeight - 1;
    showTerms(answer, view, frames, contentOf);
    if (follows) {
      answer.scrollTop = answer.scrollHeight;
    }
    setText('outcome', run?.outcome ?? '', run?.tone);
    setText('measures', run && (!run.running || frames.length > 0) ? run.measures : '');
    setText('failure', run?.failure ?? '');
    byId('stop').hidden = !run?.running;
  }
}

/**
 * Returns the value of `{mux, Id, {reply, Value}}` or `{mux, Id, {next, Value}}`, and any other packet whole.
 * @param {any[]} message
 */
function contentOf([, , packet]) {
  return ['reply', 'next'].includes(packet?.[0]?.name) ? packet[1] : packet;
}
