import { isA, isList, Tuple } from './terms.js';
import { fromLatin1, fromUtf8 } from './text.js';

/** Bytes that are not a term, or that pass a limit. */
export class DecodeError extends Error {
  name = 'DecodeError';

  /**
   * @param {string} problem
   * @param {number} offset
   */
  constructor(problem, offset) {
    super(`${problem} at byte ${offset}`);
    /** @readonly */
    this.offset = offset;
  }
}

/** A request that failed. Its type is the server's, or `client` when the server gave no answer. */
export class BertError extends Error {
  name = 'BertError';

  /**
   * @param {string} type
   * @param {number} code
   * @param {string} className
   * @param {string} detail
   * @param {string[]} [backtrace]
   */
  constructor(type, code, className, detail, backtrace = []) {
    super(detail || `${type} error ${code}`);
    /** @readonly */
    this.type = type;
    /** @readonly */
    this.code = code;
    /** @readonly */
    this.class = className;
    /** @readonly */
    this.detail = detail;
    /** @readonly */
    this.backtrace = backtrace;
  }
}

/** @param {string} detail */
export function protocolError(detail) {
  return new BertError('client', 502, 'ProtocolError', detail);
}

/** @param {string} detail */
export function connectionError(detail) {
  return new BertError('client', 503, 'ConnectionError', detail);
}

/** @param {string} detail */
export function timeoutError(detail) {
  return new BertError('client', 504, 'TimeoutError', detail);
}

/**
 * Reads the body of `{error, {Type, Code, Class, Detail, Backtrace}}`.
 * @param {unknown} body
 */
export function serverError(body) {
  if (!(body instanceof Tuple) || typeof body[1] !== 'number') {
    return protocolError('Cannot read an answer: an error of an unknown shape');
  }
  const [type, code, className, detail, backtrace] = body;
  const lines = isList(backtrace) ? backtrace.map(errorText) : [];
  return new BertError(errorText(type), code, errorText(className), errorText(detail), lines);
}

/** @param {any} field */
function errorText(field) {
  if (isA(field, Uint8Array)) {
    return fromUtf8(field) ?? fromLatin1(field);
  }
  // An atom has a name, and the struct of an Elixir exception has a message.
  return [field, field?.message, field?.name].find((text) => typeof text === 'string') ?? '';
}
