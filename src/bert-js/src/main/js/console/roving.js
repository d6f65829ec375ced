/** Makes a list one stop for Tab, in which the arrow keys, Home and End move. */
export class RovingFocus {
  #list;
  #leaveTop;

  /**
   * @param {HTMLElement} list
   * @param {() => void} [leaveTop] what the up arrow does on the first item
   */
  constructor(list, leaveTop) {
    this.#list = list;
    this.#leaveTop = leaveTop;
    list.addEventListener('focusin', ({ target }) => this.reset(target));
    list.addEventListener('toggle', () => this.reset(), true);
    list.addEventListener('keydown', (event) => this.#move(event));
  }

  /**
   * Chooses the item at which Tab stops. Call it whenever the items change.
   * @param {EventTarget | null} wanted
   */
  reset(wanted = document.activeElement) {
    const shown = this.#shown();
    const stop = shown.find((item) => item === wanted) ?? shown.find((item) => item.ariaCurrent === 'true') ?? shown[0];
    this.#items().forEach((item) => (item.tabIndex = item === stop ? 0 : -1));
  }

  #items() {
    return /** @type {HTMLElement[]} */ ([...this.#list.querySelectorAll('summary, button')]);
  }

  #shown() {
    return this.#items().filter((item) => !item.matches('details:not([open]) > button'));
  }

  /** @param {KeyboardEvent} event */
  #move(event) {
    const shown = this.#shown();
    const here = shown.findIndex((item) => item === event.target);
    const there = { ArrowDown: here + 1, ArrowUp: here - 1, Home: 0, End: shown.length - 1 }[event.key];
    if (there !== undefined) {
      event.preventDefault();
      if (there < 0) {
        this.#leaveTop?.();
      }
      shown[there]?.focus();
    }
  }
}
