const utf8Encoder = new TextEncoder();

// Without ignoreBOM a leading byte-order mark would be dropped.
const utf8Decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** How many arguments every engine accepts in one call. */
const CHUNK = 8192;

/** Up to this length, copying ASCII by hand beats TextEncoder and TextDecoder. */
export const SHORT_TEXT = 64;

/**
 * An array of each short length, for use as arguments.
 * @type {number[][]}
 */
const codeArrays = [];

/** @param {string} text */
export function toUtf8(text) {
  return utf8Encoder.encode(wellFormed(text));
}

/**
 * @param {string} text
 * @param {Uint8Array} target with room for it
 * @returns {number} how many bytes were written
 */
export function writeUtf8(text, target) {
  return utf8Encoder.encodeInto(wellFormed(text), target).written;
}

/** @param {string} text */
function wellFormed(text) {
  if (!text.isWellFormed()) {
    throw new TypeError('Cannot encode a string with an unpaired surrogate as UTF-8');
  }
  return text;
}

/**
 * @param {Uint8Array} bytes
 * @returns {string | undefined} the text, unless the bytes are not UTF-8
 */
export function fromUtf8(bytes) {
  try {
    return utf8Decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * @param {Uint8Array} bytes
 * @param {number} start
 * @param {number} size
 * @returns {string | undefined} the text, if it is ASCII and so short that this is quicker than TextDecoder
 */
export function fromShortAscii(bytes, start, size) {
  if (size > SHORT_TEXT) {
    return undefined;
  }
  const codes = (codeArrays[size] ??= Array(size).fill(0));
  for (let i = 0; i < size; i++) {
    if ((codes[i] = bytes[start + i]) > 127) {
      return undefined;
    }
  }
  return String.fromCharCode(...codes);
}

/**
 * TextDecoder cannot do this: its "latin1" is Windows-1252.
 * @param {Uint8Array} bytes
 */
export function fromLatin1(bytes) {
  let text = '';
  for (let start = 0; start < bytes.length; start += CHUNK) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + CHUNK));
  }
  return text;
}

/** @param {string} text */
export function toLatin1(text) {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  return bytes;
}
