#!/usr/bin/env node
// Measures the JavaScript codec beside npm's erlang_js, on the workloads that workloads.escript wrote to a folder.
// Run `npm ci` in src/bert-js first.
//
//   node javascript.mjs FOLDER [MILLISECONDS_FOR_EACH_SAMPLE]
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { decode, encode } from '../bert-js/src/main/js/bert.js';

const { Erlang } = createRequire(new URL('../bert-js/package.json', import.meta.url))('erlang_js');

const ROUNDS = 3;

// Each codec encodes what it has decoded. By default this one makes strings of binaries; the other two keep bytes.
const CODECS = {
  'bert-gateway': { decode, encode },
  'bert-gateway, lossless': { decode: (bytes) => decode(bytes, { lossless: true }), encode },
  erlang_js: { decode: direct(Erlang.binary_to_term), encode: direct(Erlang.term_to_binary) },
};

const [folder, millis = 500] = process.argv.slice(2);
if (!folder || !(Number(millis) > 0)) {
  console.error('usage: node javascript.mjs FOLDER [MILLISECONDS_FOR_EACH_SAMPLE]');
  process.exit(2);
}

console.log(`Decode / encode in microseconds, median of ${ROUNDS} interleaved rounds, Node ${process.version}\n`);
printRow('Workload', Object.keys(CODECS));
printRow('---', Object.keys(CODECS).fill('---'));
for (const file of readdirSync(folder).filter((name) => name.endsWith('.bert'))) {
  const bytes = readFileSync(join(folder, file));
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(CODECS).map((codec) => measure(codec, bytes)));
  const cells = Object.keys(CODECS).map((_, i) =>
    [0, 1].map((step) => median(rounds.map((round) => round[i][step]))).join(' / '),
  );
  printRow(`\`${basename(file, '.bert')}\`, ${bytes.length} B`, cells);
}

/** Without compression, erlang_js calls back before it returns. */
function direct(operation) {
  return (input) => {
    let output;
    operation(input, (error, result) => (output = error ?? result));
    if (output instanceof Error) {
      throw output;
    }
    return output;
  };
}

function measure(codec, bytes) {
  const value = codec.decode(bytes);
  return [time(() => codec.decode(bytes)), time(() => codec.encode(value))];
}

/** Doubles the batches, so that reading the clock costs little, and counts only the last, which is warm. */
function time(operation) {
  for (let batch = 1; ; batch *= 2) {
    const start = performance.now();
    for (let i = 0; i < batch; i++) {
      if (operation() === undefined) {
        throw new Error('The codec gave nothing');
      }
    }
    const elapsed = performance.now() - start;
    if (elapsed >= millis / 2) {
      return (1000 * elapsed) / batch;
    }
  }
}

function median(samples) {
  const middle = samples.sort((a, b) => a - b)[samples.length >> 1];
  return middle.toLocaleString('en', { maximumSignificantDigits: 3 });
}

function printRow(head, cells) {
  console.log(`| ${[head, ...cells].join(' | ')} |`);
}
