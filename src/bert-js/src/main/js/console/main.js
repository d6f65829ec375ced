import { Catalog } from './catalog.js';
import { Composer } from './composer.js';
import { startDecoder } from './decoder.js';
import { byId, Choice, setText } from './dom.js';
import { History } from './history.js';
import { fromFragment, isDraft, recall, remember, toFragment } from './memory.js';
import { Run } from './run.js';
import { Secrets } from './secrets.js';
import { Session } from './session.js';
import { snippetOf } from './snippets.js';
import { copyText } from './transfer.js';

/** @import { Draft, Sent } from './composer.js' */
/** @import { Request } from './snippets.js' */

const THEME_KEY = 'bert-console-theme';

/** Looking for secrets in longer arguments would slow down typing. */
const MAX_DRAFT_CHARACTERS = 100_000;

/** Relative, so that the console works under any prefix that a proxy gives it. */
const base = new URL('..', import.meta.url).href;

const secrets = new Secrets();
const catalog = new Catalog((module, signature) => composer.begin(module, signature));
const composer = new Composer(catalog, { send, copy: showSource, link: copyLink, changed: storeDraft });
const runs = new History(secrets, (draft) => composer.restore(draft));
const session = new Session(`${base}ws`, secrets, async () => {
  composer.enable(Boolean(session.gateway));
  if (session.gateway) {
    await catalog.load(session.gateway);
    secrets.learn(catalog.schema);
    composer.refresh();
    runs.store();
  }
});
const page = new Choice('page', () => showPage());
const language = new Choice('language', () => showSource(copied));

/** The request whose code is shown. @type {Request} */
let copied;

composer.enable(false);
startDecoder();
showPage();
startTheme();
startKeys();
restoreDraft();
openLink();
addEventListener('hashchange', openLink);
byId('copy-source').addEventListener('click', copySource);

/**
 * @param {Sent} draft
 * @param {unknown[]} args
 */
async function send(draft, args) {
  if (session.gateway) {
    const run = new Run(draft);
    runs.add(run);
    byId('answer-card').scrollIntoView({ block: 'nearest' });
    await run.start(session.gateway, args, () => runs.update(run));
    runs.store();
    session.observe(run.error);
  }
}

/** @param {Draft} draft */
function storeDraft(draft) {
  remember('draft', secrets.strip(draft.text.length > MAX_DRAFT_CHARACTERS ? { ...draft, text: '' } : draft));
}

function restoreDraft() {
  const draft = recall('draft');
  composer.restore(isDraft(draft) ? draft : composer.draft);
}

/** A link only fills in the form. */
function openLink() {
  const draft = fromFragment(location.hash);
  if (draft) {
    // From here on it is the draft, so that a reload keeps later edits.
    history.replaceState(null, '', location.pathname + location.search);
    showPage('explorer');
    composer.restore(draft);
  }
}

/** @param {Draft} draft */
async function copyLink(draft) {
  const stripped = secrets.strip(draft);
  const link = `${base}console${toFragment(stripped)}`;
  const done = `Copied a link${stripped.withheld ? ', without the secret values' : ''}.`;
  setText('request-note', (await copyText(link)) ? done : link);
}

/** @param {Request} request */
function showSource(request) {
  const { source, note } = snippetOf(language.value, (copied = request), base, session.login);
  setText('source-text', source);
  setText('source-note', note);
  setText('copied', '');
  byId('source', HTMLDialogElement).showModal();
}

async function copySource() {
  if (await copyText(byId('source-text').textContent ?? '')) {
    setText('copied', 'Copied to the clipboard.');
  } else {
    getSelection()?.selectAllChildren(byId('source-text'));
    setText('copied', 'Press Ctrl+C to copy.');
  }
}

/** @param {string} name */
function showPage(name = page.value) {
  page.value = name;
  ['explorer', 'decoder'].forEach((id) => (byId(id).hidden = id !== name));
}

function startKeys() {
  byId('skip').addEventListener('click', () => {
    showPage('explorer');
    composer.focus();
  });
  addEventListener('keydown', (event) => {
    if (event.key === 'k' && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      showPage('explorer');
      byId('filter').focus();
      byId('filter', HTMLInputElement).select();
    }
  });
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
