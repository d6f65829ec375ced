import { byId, element, messageOf } from './dom.js';
import { RovingFocus } from './roving.js';
import { Schema } from './schema.js';

/** @import { Gateway } from '../bert.js' */
/** @import { Signature } from './schema.js' */

/** Every gateway has these, so they come last and folded. */
const BUILT_IN = ['Auth', 'Bert', 'Meta'];

/** The list of modules and their functions. */
export class Catalog {
  schema = new Schema();

  #emptyText = 'Waiting for the gateway.';
  #filter = byId('filter', HTMLInputElement);
  #list = byId('modules');
  #focus = new RovingFocus(this.#list, () => this.#filter.focus());
  #loads = 0;
  #chosen;

  /** @type {{ module: string, signature?: Signature } | undefined} */
  #marked;

  /** @type {Map<HTMLButtonElement, { module: string, signature?: Signature }>} */
  #items = new Map();

  /** @param {(module: string, signature?: Signature) => void} chosen */
  constructor(chosen) {
    this.#chosen = chosen;
    this.#filter.addEventListener('input', () => this.#render());
    this.#filter.addEventListener('keydown', (event) => {
      if (['Enter', 'ArrowDown'].includes(event.key) && !event.isComposing) {
        event.preventDefault();
        this.#bestMatch()?.[event.key === 'Enter' ? 'click' : 'focus']();
      }
    });
    this.#render();
  }

  /** @param {Gateway} gateway */
  async load(gateway) {
    const load = ++this.#loads;
    let schema = new Schema();
    let emptyText = 'Only built-in modules are open to you. A login may open more.';
    try {
      schema = new Schema(await gateway.call('Meta', 'schema'));
      schema.modules.sort((a, b) => BUILT_IN.indexOf(a.name) - BUILT_IN.indexOf(b.name));
    } catch (error) {
      emptyText = `The modules cannot be listed: ${messageOf(error)}`;
    }
    // The answer from before a login may come after the one that followed it.
    if (load === this.#loads) {
      [this.schema, this.#emptyText] = [schema, emptyText];
      this.#render();
    }
  }

  /**
   * Marks the function that the request names.
   * @param {string} module
   * @param {Signature | undefined} signature
   */
  mark(module, signature) {
    this.#marked = { module, signature };
    this.#items.forEach(
      (item, button) => (button.ariaCurrent = String(item.module === module && item.signature === signature)),
    );
    this.#focus.reset();
  }

  get #wanted() {
    return this.#filter.value.trim().toLowerCase();
  }

  /** Returns the function whose whole name is in the filter, or else the first. */
  #bestMatch() {
    const exact = [...this.#items].find(([, { module, signature }]) =>
      namesOf(module, signature).some((name) => `.${name}`.endsWith(`.${this.#wanted}`)),
    );
    return exact?.[0] ?? [...this.#items.keys()].at(0);
  }

  #render() {
    const wanted = this.#wanted;
    this.#items.clear();
    const groups = this.schema.modules.flatMap(({ name, functions, open }) => {
      const items = [...functions, ...(open || functions.length === 0 ? [undefined] : [])]
        .filter((signature) => namesOf(name, signature).some((each) => each.includes(wanted)))
        .map((signature) => this.#item(name, signature));
      const group = element('details', {}, element('summary', {}, name), ...items);
      group.open = Boolean(wanted) || !BUILT_IN.includes(name);
      return items.length > 0 ? [group] : [];
    });
    const emptyText = wanted && this.schema.modules.length > 0 ? 'No function matches.' : this.#emptyText;
    this.#list.replaceChildren(groups[0]?.open ? '' : element('p', { class: 'empty' }, emptyText), ...groups);
    this.mark(this.#marked?.module ?? '', this.#marked?.signature);
  }

  /**
   * @param {string} module
   * @param {Signature} [signature] none for the functions that a module does not list
   */
  #item(module, signature) {
    const parameters = signature?.parameters?.map(({ name }) => name).join(', ') ?? '…';
    const button = element(
      'button',
      { type: 'button', class: 'item' },
      signature
        ? element('code', {}, signature.name, element('span', { class: 'muted' }, `(${parameters})`))
        : element('span', { class: 'muted' }, 'Any function'),
      signature?.series ? element('small', { class: 'muted' }, 'series') : '',
    );
    button.addEventListener('click', () => this.#chosen(module, signature));
    this.#items.set(button, { module, signature });
    return button;
  }
}

/**
 * Returns what the filter finds a function by.
 * @param {string} module
 * @param {Signature} [signature]
 */
function namesOf(module, signature) {
  return [signature?.name, signature?.java_name].map((name) => `${module}.${name ?? ''}`.toLowerCase());
}
