import { atom } from '../bert.js';
import { byId, Choice, messageOf, setText } from './dom.js';
import { exampleOf } from './examples.js';
import { showSignature } from './signature.js';
import { parseArguments, toTerms } from './syntax.js';

/** @import { Catalog } from './catalog.js' */
/** @import { Signature } from './schema.js' */
/** @import { Request } from './snippets.js' */

/**
 * A request as it is typed.
 * @typedef {object} Draft
 * @property {string} module
 * @property {string} name
 * @property {string} syntax
 * @property {string} text the arguments
 * @property {boolean} [withheld] whether secrets were taken out of them
 */

/** @typedef {Draft & Pick<Request, 'kind'>} Sent */

/**
 * @typedef {object} Actions
 * @property {(draft: Sent, args: unknown[]) => void} send
 * @property {(request: Request) => void} copy
 * @property {(draft: Draft) => void} link
 * @property {(draft: Draft) => void} changed
 */

/** @type {Request['kind'][]} */
const KINDS = ['call', 'cast', 'subscribe'];

/** The form in which a request is written. */
export class Composer {
  #form = byId('request', HTMLFormElement);
  #module = byId('module', HTMLInputElement);
  #name = byId('function', HTMLInputElement);
  #arguments = byId('arguments', HTMLTextAreaElement);
  #syntax = new Choice('syntax');
  #catalog;
  #actions;

  /** @type {Signature | undefined} */
  #signature;

  /** Whether the arguments are the user's own, which no example replaces unasked. */
  #edited = false;

  #withheld = false;

  /**
   * @param {Catalog} catalog
   * @param {Actions} actions
   */
  constructor(catalog, actions) {
    this.#catalog = catalog;
    this.#actions = actions;
    this.#form.addEventListener('input', ({ target }) => {
      if (target === this.#arguments) {
        [this.#edited, this.#withheld] = [true, false];
      } else if (!this.#arguments.value.trim()) {
        this.#edited = false;
      }
      this.refresh();
    });
    this.#form.addEventListener('keydown', (event) => {
      const sends = event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement;
      if (event.key === 'Enter' && sends && !event.isComposing) {
        event.preventDefault();
        byId(this.#usualKind).click();
      }
    });
    this.#form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.#submit(event.submitter?.id);
    });
    byId('example').addEventListener('click', () => this.begin(this.draft.module, this.#signature));
  }

  /** @returns {Draft} */
  get draft() {
    return {
      module: this.#module.value.trim(),
      name: this.#name.value.trim(),
      syntax: this.#syntax.value,
      text: this.#arguments.value,
      withheld: this.#withheld,
    };
  }

  /**
   * What Enter does.
   * @returns {Request['kind']}
   */
  get #usualKind() {
    return this.#signature?.series ? 'subscribe' : 'call';
  }

  /** @param {boolean} connected */
  enable(connected) {
    KINDS.forEach((kind) => (byId(kind, HTMLButtonElement).disabled = !connected));
  }

  /**
   * @param {string} module
   * @param {Signature} [signature]
   */
  begin(module, signature) {
    this.restore({ module, name: signature?.name ?? '', syntax: this.#syntax.value, text: '' }, signature);
    this.focus();
  }

  /**
   * @param {Draft} draft without arguments, it gets the example's
   * @param {Signature} [signature] which of the function's arities
   */
  restore({ module, name, syntax, text, withheld = false }, signature) {
    this.#module.value = module;
    this.#name.value = name;
    this.#syntax.value = syntax === 'json' ? syntax : 'erlang';
    this.#arguments.value = text;
    [this.#edited, this.#withheld] = [Boolean(text), withheld];
    this.refresh(signature);
  }

  focus() {
    ([this.#module, this.#name].find(({ value }) => !value) ?? this.#arguments).focus();
  }

  /**
   * Shows what is known of the function that is named.
   * @param {Signature} [chosen]
   */
  refresh(chosen) {
    const { module, name, syntax } = this.draft;
    const { schema } = this.#catalog;
    const signature = chosen ?? this.#overloadOf(schema.find(module, name));
    const notes = [
      this.#withheld && 'Secret values were left out. Fill them in again.',
      signature?.byte_stream && 'This function has a byte stream, which needs TCP.',
    ];
    if (signature && !this.#edited) {
      const example = exampleOf(schema, signature, syntax);
      [this.#syntax.value, this.#arguments.value] = [example.syntax, example.text];
      notes.push(
        example.syntax !== syntax && 'JSON cannot spell these arguments.',
        example.doubts.length > 0 && `The example may not meet the rules for ${example.doubts.join(', ')}.`,
      );
    }
    if (signature !== this.#signature || !signature) {
      this.#signature = signature;
      showSignature(schema, module, signature);
    }
    this.#catalog.mark(module, signature);
    KINDS.forEach((kind) => byId(kind).classList.toggle('primary', kind === this.#usualKind));
    const hint = syntax === 'json' ? '42, "text", {"key": [1, 2]}' : '42, <<"text">>, #{key => [1, 2]}';
    this.#arguments.placeholder = signature?.parameters?.length === 0 ? 'None' : hint;
    byId('example').hidden = !this.#edited || !signature?.parameters?.length;
    setText('request-note', notes.filter(Boolean).join(' '));
    this.#complain('');
    this.#actions.changed(this.draft);
  }

  /**
   * Returns the arity that fits the arguments, or while they are being typed the one that did.
   * @param {Signature[]} overloads
   */
  #overloadOf(overloads) {
    const withArity = (/** @type {number | undefined} */ arity) =>
      overloads.find(({ parameters }) => parameters?.length === arity);
    const latest = withArity(this.#signature?.parameters?.length) ?? overloads.at(0);
    try {
      const { text, syntax } = this.draft;
      return (overloads.length > 1 && withArity(parseArguments(text, syntax).length)) || latest;
    } catch {
      return latest;
    }
  }

  /** @param {string | undefined} action the id of a button */
  #submit(action) {
    const { draft } = this;
    if (action === 'copy-link') {
      this.#actions.link(draft);
      return;
    }
    let args;
    try {
      args = parseArguments(draft.text, draft.syntax);
      // What can be read may still not be a term, such as a name that is too long for an atom.
      toTerms([atom(draft.module), atom(draft.name), args]);
    } catch (error) {
      this.#complain(messageOf(error));
      this.#arguments.focus();
      return;
    }
    const kind = KINDS.find((each) => each === action);
    if (kind) {
      this.#actions.send({ ...draft, kind }, args);
    } else {
      this.#actions.copy({ ...draft, kind: this.#usualKind, args });
    }
  }

  /** @param {string} problem */
  #complain(problem) {
    this.#arguments.ariaInvalid = String(Boolean(problem));
    setText('request-problem', problem);
  }
}
