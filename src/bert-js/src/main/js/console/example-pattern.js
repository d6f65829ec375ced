/** @type {Record<string, string>} */
const POSIX_CLASSES = {
  Lower: 'a-z',
  Upper: 'A-Z',
  Alpha: 'a-zA-Z',
  Digit: '0-9',
  Alnum: 'a-zA-Z0-9',
  XDigit: '0-9a-fA-F',
  Punct: '!-\\/:-@\\[-`\\{-~',
  Graph: '!-~',
  Print: ' -~',
  ASCII: '\\0-\\x7f',
  Blank: ' \\t',
  Space: '\\s',
};

/** @type {Record<string, string>} */
const ESCAPES = { '\\A': '^', '\\z': '$', '\\Z': '$', '\\h': '[ \\t]', '\\R': '\\n', '(?>': '(?:' };

const TOKEN =
  /\[(?:\\.|[^\\\]])*\]|\\(?:[pP]\{[^}]*\}|[pP].|u\w{4}|x\w\w|k<\w+>|.)|\((?:\?(?:<?[=!]|<\w+>|[a-z-]*:|>))?|(?:[*+?]|\{\d+,?\d*\})[?+]?|./gsu;

const PALETTE = [
  ...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890-_.@!#$%&*+,/:;=?^~|()<>[]{}"\'`\\ \t\néÉαяあ中',
];

const LONGEST = 10_000;

/** @typedef {(random: (below: number) => number, spread: number, groups: Map<string, string>) => string} Writer */

/** A regular expression of Java, which can also make up texts that it is likely to match. */
export class Pattern {
  #tokens;
  #flags;
  #whole;
  #write;
  #groups = 0;

  /**
   * @param {string} source
   * @param {string[]} flags the names of Java's flags
   * @throws {SyntaxError} if JavaScript has nothing like it
   */
  constructor(source, flags = []) {
    const [inline = '', letters = ''] = /^\^?\(\?([a-zA-Z]+)\)/.exec(source) ?? [];
    const unquoted = source
      .slice(inline.length)
      .replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (all, text) => text?.replace(/[ -/:-@[-`{-~]/g, '\\$&') ?? all);
    this.#tokens = (unquoted.match(TOKEN) ?? []).map(translate);
    const translated = this.#tokens.join('');
    // Without the flag u, JavaScript is as lenient as Java about a hyphen in a class.
    this.#flags =
      (flags.includes('CASE_INSENSITIVE') || letters.includes('i') ? 'i' : '') + (/\\p/i.test(translated) ? 'u' : '');
    this.#whole = new RegExp(`^(?:${translated})$`, this.#flags);
    this.#write = this.#choice();
  }

  /** @param {string} text */
  matches(text) {
    return this.#whole.test(text);
  }

  /**
   * Makes up a text. It ignores what the pattern looks ahead for, so try seeds until one matches.
   * @param {number} seed 0 for the plainest text
   * @param {number} spread how many repetitions to add at most, where more are allowed
   */
  sample(seed, spread) {
    let state = seed * 7919;
    const random = (/** @type {number} */ below) => (state = (state * 48271) % 2147483647) % below;
    return this.#write(random, spread, new Map());
  }

  /** @returns {Writer} */
  #choice() {
    /** @type {Writer[][]} */
    const branches = [[]];
    for (let token; (token = this.#tokens.shift()) !== undefined && token !== ')';) {
      if (token === '|') {
        branches.push([]);
      } else {
        branches[branches.length - 1].push(this.#repeated(this.#part(token)));
      }
    }
    return (random, ...rest) => branches[random(branches.length)].map((write) => write(random, ...rest)).join('');
  }

  /**
   * @param {string} token
   * @returns {Writer}
   */
  #part(token) {
    if (token.startsWith('(')) {
      const names = /^\((\?<\w+>)?$/.test(token) ? [`\\${++this.#groups}`, `\\k${token.slice(2)}`] : [];
      const write = this.#choice();
      return (random, spread, groups) => {
        const text = /[=!]$/.test(token) ? '' : write(random, spread, groups);
        names.forEach((name) => groups.set(name, text));
        return text;
      };
    }
    if (/^([$^]|\\[bB1-9]|\\k.*)$/.test(token)) {
      return (_random, _spread, groups) => groups.get(token) ?? '';
    }
    const one = new RegExp(`^${token}$`, this.#flags);
    const own = token.replace(/\\u(\w{4})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
    const fitting = [...new Set([...PALETTE, ...own])].filter((character) => one.test(character));
    const plain = fitting.filter((character) => /[!-~]/.test(character));
    const choices = plain.length > 0 ? plain : fitting;
    return (random) => choices[random(choices.length || 1)] ?? own;
  }

  /**
   * @param {Writer} write
   * @returns {Writer}
   */
  #repeated(write) {
    const [token, sign, least, comma, most] = /^(?:([*+?])|\{(\d+)(,?)(\d*)\})/.exec(this.#tokens[0] ?? '') ?? [];
    if (!token) {
      return write;
    }
    this.#tokens.shift();
    const min = sign ? Number(sign === '+') : Number(least);
    const max = sign === '?' ? 1 : sign || (comma && !most) ? Infinity : Number(most || least);
    return (random, spread, groups) => {
      let text = '';
      for (let left = Math.min(min + random(spread + 1), max, LONGEST); left > 0 && text.length < LONGEST; left--) {
        // What repeats inside a repetition is kept short.
        text += write(random, Math.min(spread, 2), groups);
      }
      return text;
    };
  }
}

/** @param {string} token */
function translate(token) {
  if (/^([*+?]|\{\d.*\})\+$/.test(token)) {
    return token.slice(0, -1);
  }
  return (
    ESCAPES[token] ??
    token.replace(/\\p\{(?:Is)?(\w+)\}|\\p(\w)|\\(.)/gs, (all, name, letter, escaped) => {
      if (escaped) {
        return /[ -/:-@[-`{-~]/.test(escaped) ? `\\x${escaped.charCodeAt(0).toString(16)}` : all;
      }
      if (!Object.hasOwn(POSIX_CLASSES, name)) {
        return `\\p{${name ?? letter}}`;
      }
      return token.startsWith('[') ? POSIX_CLASSES[name] : `[${POSIX_CLASSES[name]}]`;
    })
  );
}
