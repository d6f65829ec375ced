/** @typedef {import('./gateway.js').CallOptions} CallOptions */
/** @typedef {import('./gateway.js').ConnectOptions} ConnectOptions */
/** @typedef {import('./gateway.js').State} State */
/** @typedef {import('./decode.js').DecodeOptions} DecodeOptions */
/** @typedef {import('./encode.js').EncodeOptions} EncodeOptions */

export { connect, Gateway } from './gateway.js';
export { decode, decode64 } from './decode.js';
export { encode, encode64 } from './encode.js';
export { BertError, DecodeError } from './errors.js';
export { atom, binary, charList, float, map, tuple } from './terms.js';
export { Atom, BitString, Float, ImproperList, Opaque, Tuple } from './terms.js';
