import { readFileSync } from 'node:fs';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { describe, expect, test } from 'vitest';
import { workspaces } from '../../scripts/workspaces.js';
import { tarballs } from '../support/tarballs.ts';

describe.for(workspaces)('the tarball of $manifest.name', ({ manifest }) => {
  const bytes = async () => new Uint8Array(readFileSync((await tarballs())[manifest.name]));

  test('passes publint', async () => {
    const tarball = (await bytes()).buffer;
    const { messages } = await publint({ pack: { tarball }, level: 'warning' });
    expect(messages).toEqual([]);
  });

  test('has types that are right under every module resolution', async () => {
    const analysis = await checkPackage(createPackageFromTarballData(await bytes()));
    // Vitest cannot be required, so neither can its binding.
    const allowed = manifest.name === '@synode/vitest' ? 'CJSResolvesToESM' : undefined;
    expect(analysis.types).toEqual({ kind: 'included' });
    expect(analysis.problems.filter(({ kind }) => kind !== allowed)).toEqual([]);
  });

  test('has a README and the licence, and no source', async () => {
    const folder = `/node_modules/${manifest.name}/`;
    const files = createPackageFromTarballData(await bytes())
      .listFiles()
      .map((file) => file.replace(folder, ''));
    expect(files).toEqual(expect.arrayContaining(['README.md', 'LICENSE']));
    expect(files.filter((file) => /^(src|test)\//.test(file))).toEqual([]);
  });
});
