/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof (type ?? HTMLElement))) {
    throw new TypeError(`The page lacks the element ${id}`);
  }
  return /** @type {T} */ (found);
}

/**
 * Makes an element. A string among the children is text, never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

/**
 * Sets an element's text only if it differs, since a screen reader reads out each change of a status.
 * @param {string} id
 * @param {string} text
 * @param {string} [tone]
 */
export function setText(id, text, tone) {
  const target = byId(id);
  if (target.textContent !== text) {
    target.textContent = text;
  }
  if (tone) {
    target.dataset.tone = tone;
  }
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** A group of radio buttons. */
export class Choice {
  #inputs;

  /**
   * @param {string} id
   * @param {() => void} [changed]
   */
  constructor(id, changed = () => {}) {
    this.#inputs = [...byId(id).querySelectorAll('input')];
    byId(id).addEventListener('change', changed);
  }

  get value() {
    return this.#inputs.find((input) => input.checked)?.value ?? '';
  }

  set value(value) {
    this.#inputs.forEach((input) => (input.checked = input.value === value));
  }
}
