// Why there is no connection. This is loaded on first use, since most pages never need it.

export const NO_WEB_SOCKET =
  'There is no WebSocket here: use Node 22 or later, start Node 20 with --experimental-websocket, ' +
  'or pass a class such as that of the package "ws" as the option WebSocket';

/**
 * Finds out why a WebSocket did not open. A browser keeps that from a page, but answers plain HTTP more freely.
 * @param {string} address
 * @returns {Promise<string>} the end of the error's message
 */
export async function diagnose(address) {
  /** @param {RequestMode} mode */
  const ask = (mode) => fetch(address.replace(/^ws/, 'http'), { mode, signal: AbortSignal.timeout(2000) });
  try {
    // The status is 0 if the server is of another origin and does not let this page read it.
    const { status, body } = await ask('cors').catch(() => ask('no-cors'));
    body?.cancel().catch(() => {});
    const path = 'the path';
    const origin = `that bert.gateway.websocket.allowed-origins lists ${globalThis.origin ?? 'the origin'}`;
    // A gateway answers 400 to a request for no WebSocket, which from a page of its own has no origin to refuse.
    const advice = {
      0: `${path}, and ${origin}`,
      200: path,
      400: `${origin}, and that a proxy forwards WebSockets`,
      403: origin,
      404: path,
    }[status];
    return `: the server answers${status ? ` HTTP ${status}` : ''}${advice ? `; check ${advice}` : ''}`;
  } catch (error) {
    const code = /** @type {any} */ (error).cause?.code;
    return `: no server answers${code ? ` (${code})` : ''}`;
  }
}
