import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root, workspaces } from '../../scripts/workspaces.js';
import { succeed } from '../support/run.ts';

const read = (file) => readFileSync(join(root, file), 'utf8');
const rootManifest = JSON.parse(read('package.json'));
const isOurs = (name) => name.startsWith('@synode/');

/** The peers that a user has chosen already. A git install must not bring every runner along. */
const HOSTS = ['vitest', 'jest', '@playwright/test', 'msw'];

describe('the root manifest, which is all that a git install reads', () => {
  test('depends on each package, on what they need at run time, and on nothing else', () => {
    const needed = workspaces.flatMap(({ folder, manifest }) => [
      [manifest.name, `file:${relative(root, folder)}`],
      ...Object.entries(manifest.dependencies ?? {}),
      ...Object.entries(manifest.peerDependencies ?? {}).filter(
        ([name]) =>
          !isOurs(name) &&
          !HOSTS.includes(name) &&
          !manifest.peerDependenciesMeta?.[name]?.optional,
      ),
    ]);
    const lines = (entries) => [...new Set(entries.map((entry) => entry.join(' ')))].sort();
    expect(lines(Object.entries(rootManifest.dependencies))).toEqual(lines(needed));
  });

  test('ships whatever each package ships', async () => {
    const listing = async (...args) => {
      const flags = ['--dry-run', '--json', '--ignore-scripts'];
      return JSON.parse((await succeed('npm', ['pack', ...flags, ...args], { cwd: root })).stdout);
    };
    const [[whole], packages] = await Promise.all([listing(), listing('--workspaces')]);
    const expected = workspaces.flatMap(({ folder, manifest }) =>
      packages
        .find(({ name }) => name === manifest.name)
        .files.filter(({ path }) => path !== 'README.md' && path !== 'LICENSE')
        .map(({ path }) => `${relative(root, folder)}/${path}`),
    );
    const shipped = whole.files.map(({ path }) => path);
    expect(expected.filter((path) => !shipped.includes(path))).toEqual([]);
  });
});

test.for(workspaces)('$manifest.name asks no registry for its siblings', ({ manifest }) => {
  expect(Object.keys(manifest.dependencies ?? {}).filter(isOurs)).toEqual([]);
  expect(manifest.version).toBe(rootManifest.version);
  for (const [name, range] of Object.entries(manifest.peerDependencies ?? {})) {
    if (isOurs(name)) expect(range).toBe(rootManifest.version);
  }
});

test.for(['package-lock.json', 'test/package-lock.json'])('%s names no registry host', (file) => {
  const { packages } = JSON.parse(read(file));
  const remote = Object.keys(packages).filter((path) => packages[path].resolved?.includes('://'));
  expect(remote).toEqual([]);
});
