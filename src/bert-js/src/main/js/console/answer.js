import { byId, Choice, count, messageOf, setText } from './dom.js';
import { SHOWN_VALUES } from './run.js';
import { copyText, download } from './transfer.js';
import { printWhole, showTerms } from './viewer.js';

/** @import { Run } from './run.js' */

/** The answer to the selected request. */
export class Answer {
  /** @type {Run | undefined} */
  #run;

  #view = new Choice('answer-view', () => this.show(this.#run));

  constructor() {
    byId('stop').addEventListener('click', () => this.#run?.stop());
    byId('copy-answer').addEventListener('click', () =>
      this.#hand(async (run) => ((await copyText(this.#textOf(run))) ? 'Copied' : undefined)),
    );
    byId('download').addEventListener('click', () => this.#hand(async (run) => this.#download(run)));
  }

  /** @param {Run | undefined} run */
  show(run) {
    const answer = byId('answer');
    const view = this.#view.value;
    const frames = (view === 'bytes' ? run?.frames : run?.answers)?.slice(-SHOWN_VALUES) ?? [];
    const follows =
      run?.draft.kind === 'subscribe' && answer.scrollTop + answer.clientHeight >= answer.scrollHeight - 1;
    let failure = run?.failure ?? '';
    try {
      showTerms(answer, view, frames, contentOf);
    } catch (error) {
      showTerms(answer, view, []);
      failure ||= messageOf(error);
    }
    if (follows) {
      answer.scrollTop = answer.scrollHeight;
    }
    if (run !== this.#run || !run?.running) {
      setText('answer-note', '');
    }
    this.#run = run;
    setText('outcome', run?.outcome ?? '', run?.tone);
    setText('measures', run && !run.earlier && (!run.running || frames.length > 0) ? run.measures : '');
    setText('failure', failure);
    setText('no-answer', run ? 'Answers are not kept over a reload.' : 'Choose a function and call it.');
    byId('no-answer').hidden = Boolean(run && !run.earlier);
    byId('answer-actions').hidden = frames.length === 0;
    byId('stop').hidden = !run?.running;
  }

  /** @param {(run: Run) => Promise<string | undefined>} action gives the word for what it did, unless it was refused */
  async #hand(action) {
    const run = this.#run;
    if (run) {
      const what = run.shortened ? `the last ${count(run.answers.length, 'value')}` : 'the whole answer';
      try {
        const done = await action(run);
        setText('answer-note', done ? `${done} ${what}.` : 'The browser keeps the clipboard from this page.');
      } catch (error) {
        setText('answer-note', messageOf(error));
      }
    }
  }

  /** @param {Run} run */
  #textOf(run) {
    const view = this.#view.value;
    return printWhole(view, view === 'bytes' ? run.frames : run.answers, contentOf, run.draft.kind === 'subscribe');
  }

  /** @param {Run} run */
  #download(run) {
    const view = this.#view.value;
    const name = `${run.draft.module}.${run.draft.name}`;
    if (view === 'bytes') {
      download(`${name}.bert`, run.frames);
    } else {
      download(`${name}.${view}`, [this.#textOf(run), view === 'term' ? '.\n' : '\n']);
    }
    return 'Downloaded';
  }
}

/**
 * Returns the value of `{mux, Id, {reply, Value}}` or `{mux, Id, {next, Value}}`, and any other packet whole.
 * @param {any[]} message
 */
function contentOf([, , packet]) {
  return ['reply', 'next'].includes(packet?.[0]?.name) ? packet[1] : packet;
}
