import { expect, onTestFinished, test } from 'vitest';
import { createConsumer } from '../support/consumer.ts';
import { readPages } from './page.ts';

test("the README's plain JavaScript example passes in Jest, set up as it says", async () => {
  const { fences } = readPages().find(({ path }) => path === 'README.md');
  const project = await createConsumer({
    packages: ['@synode/jest', '@synode/fixtures'],
    dependencies: ['jest'],
    files: { 'shop.test.js': fences.find(({ info }) => info[0] === 'js').code },
  });
  onTestFinished(() => project.remove());
  const jest = { setupFilesAfterEnv: ['@synode/jest/setup'] };
  project.write({ 'package.json': JSON.stringify({ jest }) });
  expect((await project.succeed('jest')).output).toContain('1 passed, 1 total');
});
