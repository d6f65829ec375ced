import { decode } from '../bert.js';
import { hexDump } from './bytes.js';
import { element } from './dom.js';
import { printTerm } from './erlang-printer.js';
import { printJson } from './json.js';
import { bracket } from './layout.js';

/** Laying out more would freeze the page. */
const MAX_CHARACTERS = 200_000;

const MAX_COLOURED_CHARACTERS = 30_000;

const TOKEN = /("(?:[^"\\]|\\.)*")|(-?\d[\w.+-]*)|('(?:[^'\\]|\\.)*'|[a-z][\w@]*)|[^"'a-z\d-]+|./gs;

/**
 * Shows encoded terms, one below the other.
 * @param {HTMLElement} target
 * @param {string} view `term`, `json` or `bytes`
 * @param {Uint8Array[]} messages
 * @param {(message: any) => unknown} select picks what to show of a decoded message
 */
export function showTerms(target, view, messages, select = (message) => message) {
  const whole = messages.map((bytes) => print(bytes, view, select)).join(view === 'bytes' ? '\n\n' : '\n');
  const text = whole.slice(0, MAX_CHARACTERS);
  target.dataset.view = view;
  target.replaceChildren(...(view === 'bytes' || text.length > MAX_COLOURED_CHARACTERS ? [text] : colour(text)));
  if (text.length < whole.length) {
    target.append(element('span', { class: 'muted' }, '\n… The rest is not shown.'));
  }
  target.hidden = !text;
}

/**
 * Returns all of some encoded terms as a text that other tools read.
 * @param {string} view
 * @param {Uint8Array[]} messages
 * @param {(message: any) => unknown} select
 * @param {boolean} series whether they form a list, however many there are
 */
export function printWhole(view, messages, select, series) {
  if (view === 'bytes') {
    return messages.map(hexDump).join('\n\n');
  }
  const texts = messages.map((bytes) => print(bytes, view, select));
  return series ? bracket('[', texts, ']') : texts.join('\n');
}

/**
 * @param {Uint8Array} bytes
 * @param {string} view
 * @param {(message: any) => unknown} select
 */
function print(bytes, view, select) {
  if (view === 'bytes') {
    // A byte takes more than four characters, so this is still enough to be cut.
    return hexDump(bytes.subarray(0, MAX_CHARACTERS / 4));
  }
  return view === 'json' ? printJson(select(decode(bytes))) : printTerm(select(decode(bytes, { lossless: true })));
}

/** @param {string} text */
function colour(text) {
  return [...text.matchAll(TOKEN)].map(([token, string, number, word]) =>
    string || number || word ? element('span', { class: string ? 'text' : number ? 'number' : 'word' }, token) : token,
  );
}
