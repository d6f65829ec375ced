import { binary } from '../bert.js';
import { fromLatin1, toLatin1 } from '../text.js';

const ROW = 16;

/** The offset and the text of a row that {@link hexDump} or `hexdump -C` wrote. */
const DUMP_ROW = /^[\da-f]{8} {2}(.*?) *\|.*\|\s*$/gim;

/** @param {Uint8Array} bytes */
export function toHex(bytes) {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'));
}

/** @param {Uint8Array} bytes */
export function hexDump(bytes) {
  const rows = [];
  for (let offset = 0; offset < bytes.length; offset += ROW) {
    const row = bytes.subarray(offset, offset + ROW);
    const text = fromLatin1(row).replace(/[^ -~]/g, '.');
    rows.push(
      `${offset.toString(16).padStart(8, '0')}  ${toHex(row)
        .join(' ')
        .padEnd(3 * ROW)} |${text}|`,
    );
  }
  return rows.join('\n');
}

/**
 * Reads bytes that were pasted as base64, as hex or as a list of numbers, and drops the length that TCP puts before a
 * term. The forms cannot be confused, since a term starts with `g` in base64.
 * @param {string} pasted
 * @returns {{ bytes: Uint8Array, format: string }}
 * @throws {SyntaxError | RangeError}
 */
export function readPasted(pasted) {
  const { bytes, format } = readBytes(pasted.trim().replace(/^(["'])(.*)\1$/s, '$2'));
  const hasLength = bytes.length > 4 && new DataView(bytes.buffer).getUint32(0) === bytes.length - 4;
  return hasLength ? { bytes: bytes.slice(4), format: `${format} after a length` } : { bytes, format };
}

/** @param {string} text */
function readBytes(text) {
  if (/^(<<|\[)[\d\s,]*(>>|\])\.?$/.test(text)) {
    return { bytes: binary((text.match(/\d+/g) ?? []).map(Number)), format: 'decimal' };
  }
  const rows = [...text.matchAll(DUMP_ROW)].map((row) => row[1]).join('');
  const hex = (rows || text).replace(/0x|\\x|[\s,:]/gi, '');
  if (/^[\da-f]*$/i.test(hex)) {
    if (hex.length % 2 !== 0) {
      throw new SyntaxError('The hex has an odd number of digits');
    }
    return { bytes: Uint8Array.from(hex.match(/../g) ?? [], (byte) => parseInt(byte, 16)), format: 'hex' };
  }
  try {
    return {
      bytes: toLatin1(atob(text.replaceAll('-', '+').replaceAll('_', '/').replace(/\s/g, ''))),
      format: 'base64',
    };
  } catch {
    throw new SyntaxError('This is neither base64, hex nor a list of bytes');
  }
}
