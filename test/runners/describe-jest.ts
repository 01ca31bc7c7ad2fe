import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Toolchain } from '../support/consumer.ts';
import { runRecorded, testReplay, testSameData, testTypes, useProject } from './harness.ts';
import { PINNED } from './pinned.ts';

/** Installs `@synode/jest` and `@synode/files`, without msw or faker, and starts the real Jest with no transform. */
export function describeJest(toolchain: Toolchain = {}): void {
  const project = useProject({
    ...toolchain,
    from: join(import.meta.dirname, 'projects/jest'),
    packages: ['@synode/jest', '@synode/files'],
    dependencies: [
      'jest',
      'jest-environment-jsdom',
      '@jest/globals',
      '@types/jest',
      '@types/node',
      'typescript',
    ],
  });

  describe('seeds', () => {
    const data = 'jest data/';
    const records = testSameData(project, {
      all: `${data} --runInBand`,
      variants: {
        // Without its cache of timings, Jest cannot decide that one process would be quicker.
        'shuffled, on two workers': `${data} --maxWorkers=2 --no-cache --randomize --seed=3`,
        concurrent: `CONCURRENT=1 ${data} --runInBand`,
        'from another folder, under jsdom': `cd data && ${data} --runInBand --env=jsdom`,
      },
      alone: `${data} --runInBand -t 'removes'`,
      shards: [`${data} --shard=1/2`, `${data} --shard=2/2`],
    });

    test('a seed is the one that every runner and version gives', () => {
      expect(records()).toContainEqual(PINNED);
    });
  });

  describe('replay', () => {
    const titles = ['awkward', 'concurrent', 'timed out', 'too few assertions'];
    testReplay(project, 'jest failures/', titles);
  });

  test.each([
    ['snapshotState._rootDir', 'delete expect.getState().snapshotState._rootDir'],
    [
      'the state of jest-circus',
      `const key = Object.getOwnPropertySymbols(globalThis).find((it) => it.description === 'JEST_STATE_SYMBOL');
      delete globalThis[key].currentlyRunningTest`,
    ],
  ])('a Jest without %s gets an error that names it', async (hook, change) => {
    project().write({ 'change-jest.js': change });
    const setup = '--setupFilesAfterEnv=./change-jest.js --setupFilesAfterEnv=@synode/jest/setup';
    const { code, output } = await project().shell(`jest data/cart ${setup}`);
    expect(output).toContain(`A private part of Jest, ${hook}, is missing or has changed`);
    expect(code).toBe(1);
  });

  test.each(['node', 'jsdom'])('the helper and matchers work under %s', async (environment) => {
    const line = `jest features/ --runInBand --env=${environment}`;
    const { code, output } = await runRecorded(project(), line);
    expect(code, output).toBe(0);
  });

  test.each(['node', 'jsdom'])('every format of a file is read under %s', async (environment) => {
    const env = { FIXTURES: join(import.meta.dirname, '../../packages/files/test/fixtures') };
    const { code, output } = await project().run('jest', ['files/', `--env=${environment}`], {
      env,
    });
    expect(code, output).toBe(0);
  });

  test('they work as ES modules, without injected globals', async () => {
    const { code, output } = await project().run('jest', ['esm/', '--injectGlobals=false'], {
      env: { NODE_OPTIONS: '--experimental-vm-modules' },
    });
    expect(code, output).toBe(0);
  });

  test('without the setup file, the helper says what to add', async () => {
    const { output } = await runRecorded(project(), `jest data/cart --config '{"transform":{}}'`);
    expect(output).toContain("Add setupFilesAfterEnv: ['@synode/jest/setup']");
  });

  testTypes(project, ['globals', 'types-jest'], { skipLibCheck: !toolchain.versions });
}
