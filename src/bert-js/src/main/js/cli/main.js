#!/usr/bin/env node
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import process from 'node:process';
import { parseArgs } from 'node:util';
import { BertError, connect } from '../bert.js';
import { generate } from './generate.js';
import { printable } from './source.js';

const USAGE = `Usage: bert-gateway generate <ws-url> --output <file> [--token <token>] [--check]

Writes TypeScript for the functions that a gateway lets this caller call.

  -o, --output <file>  the file to write, such as src/api.ts
  --token <token>      what to log in with; by default the variable BERT_TOKEN
  --check              write nothing, and exit with 1 if the file is not up to date`;

const OPTIONS = {
  output: { type: 'string', short: 'o' },
  token: { type: 'string' },
  check: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
};

const OUT_OF_DATE = 1;

const FAILED = 2;

async function main(args) {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { output, token = process.env.BERT_TOKEN || undefined, check, help } = values;
  const [command, url] = positionals;
  if (help || command !== 'generate' || positionals.length !== 2 || !output) {
    console[help ? 'log' : 'error'](USAGE);
    return help ? 0 : FAILED;
  }
  if (!/^(ws|http)s?:\/\//.test(url)) {
    throw new Error("Give the gateway's WebSocket as a URL, such as ws://localhost:8080/bert/ws");
  }
  if (!globalThis.WebSocket && !process.execArgv.includes('--experimental-websocket')) {
    // Node 20 has a WebSocket only behind this flag.
    const flags = ['--experimental-websocket', '--no-warnings'];
    return spawnSync(process.execPath, [...flags, ...process.argv.slice(1)], { stdio: 'inherit' }).status ?? FAILED;
  }
  const source = generate(await fetchSchema(url, token));
  if (contentOf(output) === source) {
    console.log(`${output} is up to date`);
  } else if (check) {
    console.error(`${output} is not up to date: run this command without --check`);
    return OUT_OF_DATE;
  } else {
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, source);
    console.log(`Wrote ${output}`);
  }
  return 0;
}

async function fetchSchema(url, token) {
  const gateway = await connect(url, { token, reconnect: false });
  try {
    return await gateway.call('Meta', 'schema');
  } catch (error) {
    if (error instanceof BertError && error.type === 'server' && error.code === 2) {
      throw new Error('This gateway has no Meta.schema(): upgrade it', { cause: error });
    }
    throw error;
  } finally {
    gateway.close();
  }
}

function contentOf(file) {
  try {
    // Git may have changed the line ends.
    return readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
  } catch (error) {
    if (error.code === 'ENOENT') {
      return undefined;
    }
    throw error;
  }
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  console.error(`bert-gateway: ${printable(error.message)}`);
  process.exitCode = FAILED;
}
