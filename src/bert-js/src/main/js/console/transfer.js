import { element } from './dom.js';

/**
 * @param {string} text
 * @returns {Promise<boolean>} whether it is on the clipboard
 */
export async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served without TLS has only the older way.
    const supply = (/** @type {ClipboardEvent} */ event) => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', supply);
    const copied = document.execCommand('copy');
    document.removeEventListener('copy', supply);
    return copied;
  }
}

/**
 * @param {string} name of the file
 * @param {(string | Uint8Array)[]} parts
 */
export function download(name, parts) {
  const href = URL.createObjectURL(new Blob(/** @type {BlobPart[]} */ (parts), { type: 'application/octet-stream' }));
  element('a', { href, download: name.replace(/[^\p{L}\p{N}._-]/gu, '_') }).click();
  // The browser reads it some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
