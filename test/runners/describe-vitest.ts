import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Toolchain } from '../support/consumer.ts';
import { runRecorded, testReplay, testSameData, testTypes, useProject } from './harness.ts';
import { PINNED } from './pinned.ts';

/** Installs `@synode/vitest` into a project and starts the real Vitest on it. */
export function describeVitest(toolchain: Toolchain = {}): void {
  const project = useProject({
    ...toolchain,
    from: join(import.meta.dirname, 'projects/vitest'),
    packages: ['@synode/vitest'],
    dependencies: ['typescript', '@types/node'],
  });

  describe('seeds', () => {
    const data = 'vitest run data/';
    const records = testSameData(project, {
      all: `${data} --maxWorkers=1`,
      variants: {
        'shuffled, on two workers': `${data} --maxWorkers=2 --sequence.shuffle.tests --sequence.seed=3`,
        'concurrent, without isolation': `${data} --maxWorkers=1 --sequence.concurrent --no-isolate`,
        'from another folder': 'cd data && vitest run --root .. cart.test search.test',
      },
      alone: `${data} -t 'removes'`,
      shards: [`${data} --shard=1/2`, `${data} --shard=2/2`],
    });

    test('a seed is the one that every runner and version gives', () => {
      expect(records()).toContainEqual(PINNED);
    });

    test('each repeat has a new seed', () => {
      const repeats = records().filter(({ title }) => title === 'repeated');
      expect(new Set(repeats.map(({ seed }) => seed)).size).toBe(3);
    });
  });

  describe('replay', () => {
    testReplay(project, 'vitest run failures/', ['awkward', 'row 1', 'row 2', 'timed out']);
  });

  test.each(['setup', 'fixture'])('the helper and matchers work through the %s', async (name) => {
    const { code, output } = await runRecorded(project(), `vitest run features/ --project=${name}`);
    expect(code, output).toBe(0);
  });

  test.each(['threads', 'forks'])(
    "without isolation, every file has the helper that a user's setup file imports (%s)",
    async (pool) => {
      const line = `vitest run --project=imported --no-isolate --maxWorkers=1 --pool=${pool}`;
      const { code, output, records, replays } = await runRecorded(project(), line);
      expect(code, output).toBe(1);
      expect(new Set(records.map(({ seed }) => seed)).size, output).toBe(2);
      expect(replays, output).toHaveLength(2);
    },
  );

  testTypes(project, ['setup', 'fixture'], { skipLibCheck: !toolchain.versions });
}
