import { Catalog } from './catalog.js';
import { Composer } from './composer.js';
import { startDecoder } from './decoder.js';
import { byId, Choice, setText } from './dom.js';
import { History } from './history.js';
import { printRequest } from './javascript.js';
import { Run } from './run.js';
import { Session } from './session.js';

/** @import { Draft } from './composer.js' */

const THEME_KEY = 'bert-console-theme';

/** Relative, so that the console works under any prefix that a proxy gives it. */
const base = new URL('..', import.meta.url).href;

const catalog = new Catalog((module, signature) => composer.begin(module, signature?.name ?? ''));
const composer = new Composer(catalog, { send, copy });
const runs = new History((draft) => composer.restore(draft));
const session = new Session(`${base}ws`, async () => {
  composer.enable(Boolean(session.gateway));
  if (session.gateway) {
    await catalog.load(session.gateway);
    composer.refresh();
  }
});
const page = new Choice('page', showPage);

composer.enable(false);
startDecoder();
showPage();
startTheme();

/** @param {Draft} draft */
function send(draft) {
  if (session.gateway) {
    const run = new Run(draft);
    run.start(session.gateway, () => runs.update(run));
    runs.add(run);
  }
}

/** @param {Draft} draft */
async function copy(draft) {
  const source = printRequest(draft, base, session.loggedIn);
  setText('source-text', source);
  setText('copied', '');
  byId('source', HTMLDialogElement).showModal();
  try {
    await navigator.clipboard.writeText(source);
    setText('copied', 'Copied to the clipboard.');
  } catch {
    // Browsers keep the clipboard from pages that are served without TLS.
    getSelection()?.selectAllChildren(byId('source-text'));
    setText('copied', 'Press Ctrl+C to copy.');
  }
}

function showPage() {
  ['explorer', 'decoder'].forEach((id) => (byId(id).hidden = id !== page.value));
}

function startTheme() {
  const theme = byId('theme', HTMLSelectElement);
  const apply = () => (document.documentElement.dataset.theme = theme.value);
  theme.addEventListener('change', apply);
  try {
    theme.value = localStorage.getItem(THEME_KEY) ?? 'auto';
    theme.addEventListener('change', () => localStorage.setItem(THEME_KEY, theme.value));
  } catch {
    // Where storage is blocked, a choice lasts until the page is left.
  }
  apply();
}
