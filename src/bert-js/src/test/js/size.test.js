import assert from 'node:assert/strict';
import { it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

it('is under 10 kB minified and gzipped, and imports no package', async (test) => {
  const entry = fileURLToPath(new URL('../../main/js/bert.js', import.meta.url));
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    // A page loads this only after a connection has failed.
    external: ['./diagnosis.js'],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const size = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  test.diagnostic(`${size} bytes`);
  assert.ok(size < 10_000, `${size} bytes`);
  assert.deepEqual(
    Object.keys(metafile.inputs).filter((input) => input.includes('node_modules')),
    [],
  );
});

it('is under 12 kB with what generated code needs', async (test) => {
  const { outputFiles } = await build({
    stdin: {
      contents: "export * from './bert.js'; export * from './typed.js';",
      resolveDir: fileURLToPath(new URL('../../main/js', import.meta.url)),
    },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  const size = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  test.diagnostic(`${size} bytes`);
  assert.ok(size < 12_000, `${size} bytes`);
});
