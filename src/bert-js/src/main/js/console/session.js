import { BertError, connect, tuple } from '../bert.js';
import { byId, messageOf, setText } from './dom.js';

/** @import { Gateway } from '../bert.js' */
/** @import { State } from '../gateway.js' */

const RETRY_DELAY = 2000;

/** The connection and the login, and the parts of the page that show them. */
export class Session {
  /**
   * The gateway, while the connection is open.
   * @type {Gateway | undefined}
   */
  gateway;

  loggedIn = false;

  #url;
  #changed;
  #dialog = byId('login', HTMLDialogElement);
  #form = byId('login-form', HTMLFormElement);
  #account = byId('account', HTMLButtonElement);

  /** Why the last login ended, if that was not the user's wish. */
  #refusal = '';

  /**
   * @param {string} url
   * @param {() => void} changed hears when the connection opens or is lost, and of each login
   */
  constructor(url, changed) {
    this.#url = url;
    this.#changed = changed;
    this.#account.addEventListener('click', () => (this.loggedIn ? this.gateway?.close() : this.#dialog.showModal()));
    byId('cancel-login').addEventListener('click', () => this.#dialog.close());
    this.#dialog.addEventListener('close', () => {
      this.#form.reset();
      setText('login-problem', '');
    });
    this.#form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.#logIn();
    });
    this.#connect();
  }

  #connect() {
    /** @type {Promise<Gateway | undefined>} */
    const connecting = connect(this.#url, {
      onState: async (state, error) => this.#enter(state, error, await connecting),
    }).catch(() => undefined); // onState hears of this failure too.
  }

  /**
   * @param {State} state
   * @param {unknown} error
   * @param {Gateway | undefined} gateway none if the first attempt failed
   */
  #enter(state, error, gateway) {
    this.gateway = state === 'open' ? gateway : undefined;
    if (state === 'closed') {
      this.loggedIn = false;
      setTimeout(() => this.#connect(), gateway ? 0 : RETRY_DELAY);
    }
    if (error instanceof BertError && error.type !== 'client' && state === 'closed') {
      this.#refusal = `The gateway no longer accepts your login: ${error.message}`;
    }
    this.#show(error);
  }

  async #logIn() {
    const user = byId('user', HTMLInputElement).value.trim();
    const secret = byId('secret', HTMLInputElement);
    try {
      if (!this.gateway) {
        throw new Error('The gateway is disconnected');
      }
      await this.gateway.auth(user ? tuple(user, secret.value) : secret.value.trim());
      this.loggedIn = true;
      this.#refusal = '';
      this.#dialog.close();
      this.#show();
    } catch (error) {
      setText('login-problem', `Not logged in: ${messageOf(error)}`);
      secret.select();
    }
  }

  /** @param {unknown} [error] */
  #show(error) {
    if (this.gateway) {
      setText('state', this.loggedIn ? 'Logged in' : 'Connected', 'good');
    } else {
      setText('state', error ? 'Disconnected' : 'Connecting', error ? 'bad' : 'busy');
    }
    setText('notice', error ? `${messageOf(error)}. Trying again…` : this.#refusal);
    setText('account', this.loggedIn ? 'Log out' : 'Log in');
    this.#account.disabled = !this.gateway;
    this.#changed();
  }
}
