import { Answer } from './answer.js';
import { byId, element } from './dom.js';
import { isDraft, recall, remember } from './memory.js';
import { RovingFocus } from './roving.js';
import { Run } from './run.js';

/** @import { Draft } from './composer.js' */
/** @import { Secrets } from './secrets.js' */

const MAX_RUNS = 50;

/** Longer arguments would crowd the others out of the browser's storage. */
const MAX_STORED_CHARACTERS = 20_000;

/** The list of requests, of which one is selected. */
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

  #answer = new Answer();
  #focus = new RovingFocus(byId('history'));
  #secrets;
  #recalled;

  /**
   * @param {Secrets} secrets
   * @param {(draft: Draft) => void} recalled
   */
  constructor(secrets, recalled) {
    this.#secrets = secrets;
    this.#recalled = recalled;
    byId('clear').addEventListener('click', () => {
      this.#trim(0);
      this.#select(undefined);
      this.store();
    });
    for (const stored of [recall('history')].flat()) {
      if (isDraft(stored?.draft) && typeof stored.millis === 'number') {
        this.#list(Run.recalled(stored.draft, stored));
      }
    }
    this.#select(undefined);
  }

  /** @param {Run} run */
  add(run) {
    this.#list(run);
    this.#select(run);
    this.store();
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
          this.#answer.show(run);
        }
      });
    }
  }

  /** Keeps the requests for the next load of the page, but no answer, since any may be a secret. */
  store() {
    const runs = [...this.#runs.keys()].filter(({ draft }) => draft.text.length <= MAX_STORED_CHARACTERS);
    remember(
      'history',
      runs.map(({ draft, running, outcome, tone, millis }) => ({
        draft: { ...this.#secrets.strip(draft), kind: draft.kind },
        outcome: running ? 'Stopped' : outcome,
        tone,
        millis,
      })),
    );
  }

  /** @param {Run} run */
  #list(run) {
    const button = element('button', { type: 'button', class: 'item' });
    button.addEventListener('click', () => {
      this.#select(run);
      this.#recalled(run.draft);
    });
    this.#runs.set(run, button);
    byId('history').prepend(button);
    this.#trim(MAX_RUNS);
    this.#label(run);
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
    byId('no-history').hidden = this.#runs.size > 0;
    byId('clear').hidden = this.#runs.size === 0;
    this.#focus.reset();
    this.#answer.show(selected);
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
}
