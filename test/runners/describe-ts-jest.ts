import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Toolchain } from '../support/consumer.ts';
import { useProject } from './harness.ts';

/** Starts the real Jest with the preset and ts-jest, set up as the manual says. */
export function describeTsJest(toolchain: Toolchain): void {
  const project = useProject({
    ...toolchain,
    from: join(import.meta.dirname, 'projects/ts-jest'),
    packages: ['@synode/jest', '@synode/msw'],
    dependencies: ['jest', '@jest/globals', 'ts-jest', 'typescript', '@faker-js/faker'],
  });

  test('a test in TypeScript has the types, msw and faker', async () => {
    const { code, output } = await project().run('jest', ['--testTimeout=60000']);
    expect(code, output).toBe(0);
  });
}
