import { expect, onTestFinished, test } from 'vitest';
import { launchOptions } from '../support/chromium.js';
import { createConsumer } from '../support/consumer.ts';
import { describePlaywright } from './describe-playwright.ts';
import { outcomesOf } from './outcomes.ts';

describePlaywright();

test('only mockRoutes needs msw, and it says so', async () => {
  const project = await createConsumer({
    packages: ['@synode/playwright'],
    files: {
      'a.test.js': `
        import { test } from '@synode/playwright';
        test.use({ launchOptions: ${JSON.stringify(await launchOptions())} });
        test('helper', ({ synode }) => void synode.seed);
        test('mockRoutes', ({ mockRoutes }) => mockRoutes([]));`,
    },
  });
  onTestFinished(project.remove);
  expect(outcomesOf(await project.shell('playwright test --reporter=json'))).toMatchObject([
    { passed: true },
    { errors: expect.stringContaining('mockRoutes needs msw 2 or 3') },
  ]);
});
