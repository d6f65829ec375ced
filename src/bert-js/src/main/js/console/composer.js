import { describeSignature } from './catalog.js';
import { byId, Choice, messageOf, setText } from './dom.js';
import { parseTerms } from './erlang-parser.js';
import { parseJsonValues } from './json.js';

/** @import { Catalog } from './catalog.js' */
/** @import { Request } from './javascript.js' */

/** @typedef {Request & { syntax: string, text: string }} Draft a request, and how its arguments were typed */

/** @type {Request['kind'][]} */
const KINDS = ['call', 'cast', 'subscribe'];

/** The form in which a request is written. */
export class Composer {
  #form = byId('request', HTMLFormElement);
  #module = byId('module', HTMLInputElement);
  #name = byId('function', HTMLInputElement);
  #arguments = byId('arguments', HTMLTextAreaElement);
  #syntax = new Choice('syntax', () => this.refresh());
  #catalog;

  /**
   * What Enter does.
   * @type {Request['kind']}
   */
  #usualKind = 'call';

  /**
   * @param {Catalog} catalog
   * @param {{ send: (draft: Draft) => void, copy: (draft: Draft) => void }} actions
   */
  constructor(catalog, { send, copy }) {
    this.#catalog = catalog;
    this.#form.addEventListener('input', () => this.refresh());
    this.#form.addEventListener('keydown', (event) => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement)) {
        event.preventDefault();
        byId(this.#usualKind).click();
      }
    });
    this.#form.addEventListener('submit', (event) => {
      event.preventDefault();
      const kind = KINDS.find((each) => each === event.submitter?.id);
      const draft = this.#read(kind ?? this.#usualKind);
      if (draft) {
        (kind ? send : copy)(draft);
      }
    });
    this.refresh();
  }

  /** @param {boolean} connected */
  enable(connected) {
    KINDS.forEach((kind) => (byId(kind, HTMLButtonElement).disabled = !connected));
  }

  /**
   * @param {string} module
   * @param {string} name
   */
  begin(module, name) {
    this.restore({ module, name, syntax: this.#syntax.value, text: '' });
    (name ? this.#arguments : this.#name).focus();
  }

  /** @param {Omit<Draft, 'kind' | 'args'>} draft */
  restore({ module, name, syntax, text }) {
    this.#module.value = module;
    this.#name.value = name;
    this.#syntax.value = syntax;
    this.#arguments.value = text;
    this.refresh();
  }

  /** Shows what is known of the function that is named. */
  refresh() {
    const [module, name] = [this.#module.value.trim(), this.#name.value.trim()];
    const signatures = this.#catalog.find(module, name);
    this.#catalog.mark(module, name);
    this.#usualKind = signatures.some(({ stream }) => stream) ? 'subscribe' : 'call';
    KINDS.forEach((kind) => byId(kind).classList.toggle('primary', kind === this.#usualKind));
    const example = this.#syntax.value === 'json' ? '42, "text", {"key": [1, 2]}' : '42, <<"text">>, #{key => [1, 2]}';
    this.#arguments.placeholder = signatures.length === 1 && signatures[0].arity === 0 ? 'None' : example;
    setText('signature', signatures.map(describeSignature).join('; '));
    this.#complain('');
  }

  /**
   * @param {Request['kind']} kind
   * @returns {Draft | undefined}
   */
  #read(kind) {
    const [syntax, text] = [this.#syntax.value, this.#arguments.value];
    try {
      const args = (syntax === 'json' ? parseJsonValues : parseTerms)(text);
      return { kind, module: this.#module.value.trim(), name: this.#name.value.trim(), args, syntax, text };
    } catch (error) {
      this.#complain(messageOf(error));
      this.#arguments.focus();
      return undefined;
    }
  }

  /** @param {string} problem */
  #complain(problem) {
    this.#arguments.ariaInvalid = String(Boolean(problem));
    setText('request-problem', problem);
  }
}
