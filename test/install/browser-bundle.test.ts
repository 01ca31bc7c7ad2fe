import { runInNewContext } from 'node:vm';
import { collect } from '@synode/core';
import { shop } from '@synode/fixtures';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { root } from '../../scripts/workspaces.js';

/** esbuild refuses an import of Node's own modules when it bundles for a browser. */
const bundle = (contents, options) =>
  build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    platform: 'browser',
    write: false,
    metafile: true,
    logLevel: 'silent',
    // Ours would lead to the source.
    tsconfigRaw: {},
    ...options,
  });

test("core's main entry takes in no library but Zod", async () => {
  const { metafile } = await bundle("export * from '@synode/core';", { format: 'esm' });
  const libraries = Object.keys(metafile.inputs).flatMap(
    (file) => /node_modules\/((@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? [],
  );
  expect([...new Set(libraries)]).toEqual(['zod']);
  expect(Object.keys(metafile.inputs)).toContain('packages/core/dist/index.js');
});

test("bundled, core runs without Node's globals and gives the same events", async () => {
  const program = `
    import { collect } from '@synode/core';
    import { shop } from '@synode/fixtures';
    export const events = JSON.stringify(collect(shop.journeys, { users: 5, seed: 1 }));`;
  const { outputFiles } = await bundle(program, { format: 'iife', globalName: 'page' });
  const web = { TextEncoder, TextDecoder, URL, structuredClone, performance, crypto, console };

  expect(runInNewContext(`${outputFiles[0].text}; page.events`, web)).toBe(
    JSON.stringify(collect(shop.journeys, { users: 5, seed: 1 })),
  );
});
