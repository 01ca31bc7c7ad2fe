import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createConsumer, type Consumer, type Toolchain } from '../support/consumer.ts';

/** Tests of the installed packages under the real runners, with the vendors' real Node SDKs. */
export function describeMsw(toolchain: Toolchain = {}): void {
  let app: Consumer;
  beforeAll(async () => {
    app = await createConsumer({
      ...toolchain,
      packages: ['@synode/msw', '@synode/jest', '@synode/vitest'],
      dependencies: ['jest', 'vitest', '@segment/analytics-node', 'posthog-node'],
      from: join(import.meta.dirname, 'projects', 'sdks'),
    });
  });
  afterAll(() => app?.remove());

  function jest(file: string, config: object) {
    const json = JSON.stringify({ ...config, testMatch: [`**/${file}`], testTimeout: 60_000 });
    return app.succeed('jest', ['--runInBand', '--config', json]);
  }

  test('the Node SDKs are captured in Vitest', async () => {
    const { output } = await app.succeed('vitest', ['run', 'vitest.test', '--testTimeout=60000']);
    expect(output).toContain('9 passed (9)');
  });

  test('the Node SDKs are captured in Jest', async () => {
    const { output } = await jest('jest.test.cjs', { preset: '@synode/jest' });
    expect(output).toContain('9 passed, 9 total');
  });

  test('fromSchema works in plain CJS Jest', async () => {
    const { output } = await jest('from-schema.test.cjs', { transform: {} });
    expect(output).toContain('1 passed, 1 total');
  });
}
