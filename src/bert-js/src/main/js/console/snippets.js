import { atom, encode64, tuple } from '../bert.js';
import { toUtf8 } from '../text.js';
import { printElixir, printString } from './elixir-printer.js';
import { printTerm } from './erlang-printer.js';
import { printForNode, printForPage } from './javascript.js';
import { HIDDEN, quote } from './layout.js';
import { toTerms } from './syntax.js';

/**
 * @typedef {object} Request
 * @property {'call' | 'cast' | 'subscribe'} kind
 * @property {string} module
 * @property {string} name
 * @property {unknown[]} args
 */

/** @typedef {'token' | 'password' | undefined} Login */

const MEDIA_TYPE = 'application/x-erlang-binary';

/** @type {Record<string, (request: Request, base: string, login: Login) => string>} */
const PRINTERS = {
  typescript: printForNode,
  javascript: printForPage,
  elixir: printForElixir,
  erlang: printForErlang,
  bert: printForBert,
  curl: printForCurl,
};

/**
 * Returns code that makes a request, and what its reader should know. It asks for the login, and never holds it.
 * @param {string} language
 * @param {Request} request
 * @param {string} base the URL of the folder that holds the gateway's routes
 * @param {Login} login
 */
export function snippetOf(language, request, base, login) {
  const password =
    language === 'bert' ? 'BERT_LOGIN to {<<"user">>, <<"password">>}' : 'BERT_USER and BERT_PASSWORD to your login';
  const posts = ['elixir', 'erlang', 'curl'].includes(language);
  const notes = [
    login && language !== 'javascript' && `Set ${login === 'token' ? 'BERT_TOKEN to your token' : password}.`,
    posts && request.kind === 'subscribe' && 'Over HTTP, a series comes as one list when it has ended.',
    language === 'curl' && 'It prints base64, which Decode and the bert command read.',
  ];
  return { source: PRINTERS[language](request, base, login), note: notes.filter(Boolean).join(' ') };
}

/** @param {Request} request */
function packetOf({ kind, module, name, args }) {
  return toTerms([tuple(atom(kind === 'cast' ? 'cast' : 'call'), atom(module), atom(name), args)])[0];
}

/** @type {typeof PRINTERS.elixir} */
function printForElixir(request, base, login) {
  const variable = (/** @type {string} */ name) => `System.fetch_env!("BERT_${name}")`;
  const credentials = {
    token: `"Bearer " <> ${variable('TOKEN')}`,
    password: `"Basic " <> Base.encode64(${variable('USER')} <> ":" <> ${variable('PASSWORD')})`,
  };
  return `{:ok, _} = Application.ensure_all_started(:inets)
{:ok, _} = Application.ensure_all_started(:ssl)
url = ${printString(`${base}rpc`)}
headers = [${login ? `{~c"authorization", to_charlist(${credentials[login]})}` : ''}]
request = ${printElixir(packetOf(request))}
post = {url, headers, ~c"${MEDIA_TYPE}", :erlang.term_to_binary(request)}
{:ok, {_, _, body}} = :httpc.request(:post, post, [], body_format: :binary)
IO.inspect(:erlang.binary_to_term(body))
`;
}

/** @type {typeof PRINTERS.erlang} */
function printForErlang(request, base, login) {
  const credentials = {
    token: '"Bearer " ++ os:getenv("BERT_TOKEN")',
    password: `"Basic " ++ base64:encode_to_string(
    unicode:characters_to_binary([os:getenv("BERT_USER"), ":", os:getenv("BERT_PASSWORD")]))`,
  };
  // The fun keeps its variables from being bound in the shell, where they would fail the next paste.
  return `fun() ->
  {ok, _} = application:ensure_all_started(inets),
  {ok, _} = application:ensure_all_started(ssl),
  Url = ${quote(`${base}rpc`, '"', 'x')},
  Headers = [${login ? `{"authorization", ${credentials[login]}}` : ''}],
  Request = ${printTerm(packetOf(request)).replaceAll('\n', '\n  ')},
  Post = {Url, Headers, "${MEDIA_TYPE}", term_to_binary(Request)},
  {ok, {_, _, Body}} = httpc:request(post, Post, [], [{body_format, binary}]),
  binary_to_term(Body)
end().
`;
}

/** @type {typeof PRINTERS.bert} */
function printForBert({ kind, module, name, args }, base, login) {
  const words = [module, name, ...toTerms(args).map((term) => printTerm(term).replace(/\n */g, ' '))];
  // After "--", a name or a negative number is no option.
  const options = [
    '--dialect erlang',
    ...(login === 'password' ? ['--token-term "$BERT_LOGIN"'] : []),
    ...(words.some((word) => word.startsWith('-')) ? ['--'] : []),
  ];
  const address = `${base.replace(/^http/, 'ws')}ws`;
  return `bert ${kind} ${options.join(' ')} ${[address, ...words].map(shellWord).join(' ')}\n`;
}

/** @type {typeof PRINTERS.curl} */
function printForCurl(request, base, login) {
  const credentials = {
    token: '--header "Authorization: Bearer $BERT_TOKEN"',
    password: '--user "$BERT_USER:$BERT_PASSWORD"',
  };
  const lines = [
    `curl --silent --show-error ${shellWord(`${base}rpc`)}`,
    `--header 'Content-Type: ${MEDIA_TYPE}'`,
    ...(login ? [credentials[login]] : []),
    '--data-binary @- | base64',
  ];
  return `echo ${encode64(packetOf(request))} | base64 --decode |\n  ${lines.join(' \\\n    ')}\n`;
}

/**
 * Quotes for a POSIX shell. A hidden character is spelled out, since a terminal acts on one that is pasted.
 * @param {string} text
 */
function shellWord(text) {
  if (/^[\w./:-]+$/.test(text)) {
    return text;
  }
  const octal = (/** @type {string} */ hidden) => [...toUtf8(hidden)].map((byte) => `\\${byte.toString(8)}`).join('');
  return `'${text.replaceAll("'", "'\\''").replace(HIDDEN, (hidden) => `'"$(printf '${octal(hidden)}')"'`)}'`;
}
