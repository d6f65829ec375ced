import { BertError, connect, tuple } from '../bert.js';
import { byId, messageOf, setText } from './dom.js';

/** @import { Gateway } from '../bert.js' */
/** @import { State } from '../gateway.js' */
/** @import { Secrets } from './secrets.js' */
/** @import { Login } from './snippets.js' */

const RETRY_DELAY = 2000;

/** How often a visible page asks whether its login still holds, since a gateway does not say so by itself. */
const CHECK_INTERVAL = 15_000;

/** A timer with a longer delay fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

const EXPIRED = 'Your login has expired. Log in again to go on.';

/** The connection and the login, and the parts of the page that show them. */
export class Session {
  /**
   * The gateway, while the connection is open.
   * @type {Gateway | undefined}
   */
  gateway;

  /**
   * How the user last logged in, also after that has expired.
   * @type {Login}
   */
  login;

  #loggedIn = false;
  #expiresAt = Infinity;

  /** The modules that were open after the login. @type {string[]} */
  #opened = [];

  #url;
  #secrets;
  #changed;
  #dialog = byId('login', HTMLDialogElement);
  #form = byId('login-form', HTMLFormElement);
  #account = byId('account', HTMLButtonElement);

  /** Why the last login ended, if that was not the user's wish. */
  #refusal = '';

  /**
   * @param {string} url
   * @param {Secrets} secrets learns what the user logs in with
   * @param {() => void} changed hears when the connection opens or is lost, and when a login starts or ends
   */
  constructor(url, secrets, changed) {
    this.#url = url;
    this.#secrets = secrets;
    this.#changed = changed;
    this.#account.addEventListener('click', () => (this.#loggedIn ? this.gateway?.close() : this.#dialog.showModal()));
    byId('cancel-login').addEventListener('click', () => this.#dialog.close());
    this.#dialog.addEventListener('close', () => {
      this.#form.reset();
      setText('login-problem', '');
    });
    this.#form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.#logIn();
    });
    const check = () => document.hidden || this.#check();
    setInterval(check, CHECK_INTERVAL);
    document.addEventListener('visibilitychange', check);
    this.#connect();
  }

  /**
   * Learns from the end of a request whether the login still holds.
   * @param {unknown} error
   */
  observe(error) {
    if (
      error instanceof BertError &&
      error.type === 'protocol' &&
      error.code === 401 &&
      /login has expired/.test(error.detail)
    ) {
      this.#expire();
    } else {
      // A public module answers a caller whose login has expired as it does anyone.
      this.#check();
    }
  }

  async #check() {
    const opened = this.#opened;
    if (this.#loggedIn) {
      const open = opened.length > 0 ? await this.#openModules() : undefined;
      const closed = open && opened.some((name) => !open.includes(name));
      if (this.#loggedIn && opened === this.#opened && (closed || Date.now() >= this.#expiresAt)) {
        this.#expire();
      }
    }
  }

  /** @returns {Promise<string[] | undefined>} */
  async #openModules() {
    const modules = await this.gateway?.call('Meta', 'modules').catch(() => undefined);
    return modules?.map((/** @type {{ name: string }} */ { name }) => name);
  }

  #expire() {
    this.#loggedIn = false;
    this.#refusal = EXPIRED;
    this.#show();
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
      this.#loggedIn = false;
      this.login = error ? this.login : undefined;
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
      const token = user ? secret.value : secret.value.trim();
      this.#secrets.add(token);
      await this.gateway.auth(user ? tuple(user, token) : token);
      this.#opened = (await this.#openModules()) ?? [];
      this.#expiresAt = expiryOf(token);
      setTimeout(() => this.#check(), Math.min(this.#expiresAt - Date.now(), LONGEST_DELAY));
      this.#loggedIn = true;
      this.login = user ? 'password' : 'token';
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
    if (this.gateway && this.#refusal) {
      setText('state', 'Login expired', 'bad');
    } else if (this.gateway) {
      setText('state', this.#loggedIn ? 'Logged in' : 'Connected', 'good');
    } else {
      setText('state', error ? 'Disconnected' : 'Connecting', error ? 'bad' : 'busy');
    }
    setText('notice', error ? `${messageOf(error)}. Trying again…` : this.#refusal);
    setText('account', this.#loggedIn ? 'Log out' : 'Log in');
    this.#account.disabled = !this.gateway;
    this.#changed();
  }
}

/**
 * Returns when a JWT that was just accepted ends, or Infinity for any other token.
 * @param {string} token
 */
function expiryOf(token) {
  try {
    const end = JSON.parse(atob(token.split('.')[1].replaceAll('-', '+').replaceAll('_', '/'))).exp * 1000;
    // If it seems to have ended already, this machine's clock is wrong.
    return end > Date.now() ? end : Infinity;
  } catch {
    return Infinity;
  }
}
