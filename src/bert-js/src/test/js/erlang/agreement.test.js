import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import * as bert from '../../../main/js/bert.js';
import { parseTerms } from '../../../main/js/console/erlang-parser.js';
import { printTerm } from '../../../main/js/console/erlang-printer.js';
import { printJavaScript } from '../../../main/js/console/javascript.js';

const { decode, decode64, encode64 } = bert;
const SEED = process.env.SEED ?? '1';
const COUNT = 1000;

function erlang(...args) {
  const script = fileURLToPath(new URL('../../peers/terms.escript', import.meta.url));
  return execFileSync('escript', [script, ...args], { encoding: 'utf8', maxBuffer: 1 << 28 }).trim();
}

const rows = (...args) =>
  erlang(...args)
    .split('\n')
    .map((line) => JSON.parse(line));
const lossless = (base64) => decode64(base64, { lossless: true });
const evaluate = (source) => new Function(...Object.keys(bert), `return ${source}`)(...Object.values(bert));

describe('with an Erlang VM', () => {
  const terms = rows('write', SEED, COUNT).map(([text, ...forms]) => ({
    text: Buffer.from(text, 'base64').toString(),
    forms,
  }));

  it('every encoding of a term is written back as the bytes of OTP 26', () => {
    for (const { text, forms } of terms) {
      forms.forEach((form) => assert.equal(encode64(lossless(form)), forms[0], text));
    }
  });

  it('every encoding gives the same plain value, and no part of one is a term', () => {
    for (const { text, forms } of terms) {
      forms.forEach((form) => assert.deepEqual(decode64(form), decode64(forms[0]), text));
      assert.throws(() => decode(Buffer.from(forms[0], 'base64').subarray(0, -1)), bert.DecodeError);
    }
  });

  it("the console reads Erlang's text, and writes text and JavaScript that mean the same", (test) => {
    const folder = mkdtempSync(join(tmpdir(), 'bert-'));
    test.after(() => rmSync(folder, { recursive: true }));
    const lines = terms.map(({ text, forms }) => {
      const term = lossless(forms[0]);
      const printed = Buffer.from(printTerm(term)).toString('base64');
      return `${encode64(parseTerms(text)[0])} ${encode64(evaluate(printJavaScript(term)))} ${printed}\n`;
    });
    writeFileSync(join(folder, 'terms'), lines.join(''));
    assert.equal(erlang('check', SEED, join(folder, 'terms')), `${COUNT} agree`);
  });

  it('pids, ports, references and funs go back as they came', () => {
    const forms = rows('opaque').map((row) => row[1]);
    assert.deepEqual(
      forms.map((form) => decode64(form).kind),
      ['pid', 'port', 'reference', 'fun', 'fun'],
    );
    assert.deepEqual(
      forms.map((form) => encode64(decode64(form))),
      forms,
    );
  });
});
