import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Toolchain } from '../support/consumer.ts';
import { useProject } from './harness.ts';

/** Starts the real Jest on a project whose whole config is the preset, with msw and faker. */
export function describeJestPreset(toolchain: Toolchain = {}): void {
  const project = useProject({
    ...toolchain,
    from: join(import.meta.dirname, 'projects/jest-preset'),
    packages: ['@synode/jest', '@synode/msw'],
    dependencies: ['jest', 'jest-environment-jsdom', '@faker-js/faker'],
  });

  test.each(['node', 'jsdom'])('msw and faker work under %s', async (environment) => {
    const args = ['--runInBand', '--testTimeout=60000', `--env=${environment}`];
    const { code, output } = await project().run('jest', args);
    expect(code, output).toBe(0);
    expect(output).not.toContain('did not exit');
  });

  test('msw works in a test that is an ES module', async () => {
    const { code, output } = await project().run('jest', ['--testMatch=**/*.esm.mjs'], {
      env: { NODE_OPTIONS: '--experimental-vm-modules' },
    });
    expect(code, output).toBe(0);
  });
}
