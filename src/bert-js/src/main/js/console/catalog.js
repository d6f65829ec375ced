import { byId, element, messageOf } from './dom.js';

/** @import { Gateway } from '../bert.js' */

/**
 * A function as `Meta.modules()` describes it.
 * @typedef {object} Signature
 * @property {string} name
 * @property {number | null} arity
 * @property {{ name: string, type: string }[] | null} parameters
 * @property {string} result
 * @property {boolean} stream
 */

/** Every gateway has these, so they come last and folded. */
const BUILT_IN = ['Auth', 'Bert', 'Meta'];

/** The list of modules and their functions. */
export class Catalog {
  /** @type {{ name: string, functions: Signature[] }[]} */
  #modules = [];

  #emptyText = 'Waiting for the gateway.';
  #filter = byId('filter', HTMLInputElement);
  #list = byId('modules');
  #chosen;

  /** @param {(module: string, signature?: Signature) => void} chosen */
  constructor(chosen) {
    this.#chosen = chosen;
    this.#filter.addEventListener('input', () => this.#render());
    this.#render();
  }

  /** @param {Gateway} gateway */
  async load(gateway) {
    try {
      this.#modules = await gateway.call('Meta', 'modules');
      this.#modules.sort((a, b) => BUILT_IN.indexOf(a.name) - BUILT_IN.indexOf(b.name));
      this.#emptyText = 'Only built-in modules are open to you. A login may open more.';
      this.#render();
    } catch (error) {
      this.#modules = [];
      this.#emptyText = `The modules cannot be listed: ${messageOf(error)}`;
      this.#render();
    }
  }

  /**
   * Returns a function of each arity that has a name.
   * @param {string} module
   * @param {string} name
   */
  find(module, name) {
    return this.#modules.find((each) => each.name === module)?.functions.filter((each) => each.name === name) ?? [];
  }

  /**
   * Marks the function that the request names.
   * @param {string} module
   * @param {string} name
   */
  mark(module, name) {
    for (const button of this.#list.querySelectorAll('button')) {
      button.ariaCurrent = String(button.name === module && button.value === name);
    }
  }

  #render() {
    const wanted = this.#filter.value.trim().toLowerCase();
    const groups = this.#modules.flatMap(({ name, functions }) => {
      const items = (functions.length > 0 ? functions : [undefined])
        .filter((signature) => `${name}.${signature?.name ?? ''}`.toLowerCase().includes(wanted))
        .map((signature) => this.#item(name, signature));
      const group = element('details', {}, element('summary', {}, name), ...items);
      group.open = Boolean(wanted) || !BUILT_IN.includes(name);
      return items.length > 0 ? [group] : [];
    });
    if (!wanted && groups.length > 0 && !groups[0].open) {
      this.#list.replaceChildren(element('p', { class: 'empty' }, this.#emptyText), ...groups);
      return;
    }
    const emptyText = this.#modules.length > 0 ? 'No function matches.' : this.#emptyText;
    this.#list.replaceChildren(...(groups.length > 0 ? groups : [element('p', { class: 'empty' }, emptyText)]));
  }

  /**
   * @param {string} module
   * @param {Signature} [signature] none for a module that does not list its functions
   */
  #item(module, signature) {
    const parameters = signature?.arity === null ? '…' : signature?.parameters?.map(({ name }) => name).join(', ');
    const button = element(
      'button',
      { type: 'button', class: 'item', name: module, value: signature?.name ?? '' },
      signature
        ? element('code', {}, signature.name, element('span', { class: 'muted' }, `(${parameters})`))
        : element('span', { class: 'muted' }, 'Any function'),
      signature?.stream ? element('small', { class: 'muted' }, 'stream') : '',
    );
    button.addEventListener('click', () => this.#chosen(module, signature));
    return button;
  }
}

/** @param {Signature} signature */
export function describeSignature({ name, arity, parameters, result, stream }) {
  const list =
    arity === null ? '…' : parameters?.map((parameter) => `${parameter.name} :: ${parameter.type}`).join(', ');
  return `${name}(${list}) -> ${stream ? 'stream of ' : ''}${result}`;
}
