export { connect, Gateway } from './gateway.js';
export { decode, decode64 } from './decode.js';
export { encode, encode64 } from './encode.js';
export { BertError, DecodeError } from './errors.js';
export { atom, binary, charList, float, map, tuple } from './terms.js';
export { Atom, BitString, Float, ImproperList, Opaque, Tuple } from './terms.js';
