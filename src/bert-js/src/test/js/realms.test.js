import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runInNewContext } from 'node:vm';
import { binary, encode } from '../../main/js/bert.js';

describe('a value of another realm', () => {
  for (const [source, own] of [
    ['Uint8Array.of(1, 255)', Uint8Array.of(1, 255)],
    ['Uint8Array.of(1, 255).buffer', Uint8Array.of(1, 255)],
    ['new DataView(Uint8Array.of(1, 255).buffer, 1)', Uint8Array.of(255)],
    ['new Map([[1, { a: [2] }]])', new Map([[1, { a: [2] }]])],
    ['new Set([1000])', [1000]],
    ['new Date(5)', new Date(5)],
    ['/a/i', /a/i],
  ]) {
    it(`is encoded as our own: ${source}`, () => assert.deepEqual(encode(runInNewContext(source)), encode(own)));
  }

  it('makes a binary', () => assert.deepEqual(binary(runInNewContext('new ArrayBuffer(2)')), Uint8Array.of(0, 0)));
});
