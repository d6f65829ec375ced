const WIDTH = 76;

/** Characters that are invisible, or that reorder their neighbours. */
export const HIDDEN = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/**
 * Puts items between brackets: on one line if they fit, and otherwise indented, with numbers filling their lines.
 * @param {string} open
 * @param {string[]} items
 * @param {string} close
 */
export function bracket(open, items, close) {
  const line = items.join(', ');
  if (line.length <= WIDTH && !line.includes('\n')) {
    return open + line + close;
  }
  const numeric = items.every((item) => /^-?\d[\d.e+-]*$/.test(item));
  const body = numeric ? line.replace(/(.{60,}?,) /g, '$1\n') : items.join(',\n');
  return `${open}\n  ${body.replaceAll('\n', '\n  ')}\n${close}`;
}

/**
 * Puts text between quotes, in a way that Erlang and JavaScript differ on only by the letter of an escape.
 * Hidden characters become escapes.
 * @param {string} text
 * @param {'"' | "'"} mark
 * @param {'x' | 'u'} letter
 */
export function quote(text, mark, letter) {
  const escaped = text
    .replaceAll('\\', '\\\\')
    .replaceAll(mark, `\\${mark}`)
    .replaceAll('\n', '\\n')
    .replaceAll('\t', '\\t')
    .replace(HIDDEN, (hidden) => `\\${letter}{${hidden.codePointAt(0)?.toString(16)}}`);
  return mark + escaped + mark;
}
