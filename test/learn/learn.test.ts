// As a user does it: from a file to a module, with the installed packages.
import { join } from 'node:path';
import { collect } from '@synode/core';
import { billing } from '@synode/fixtures';
import { learn } from '@synode/learn';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { logOf } from '../../packages/learn/test/support/logs.ts';
import { oddLog } from '../../packages/learn/test/support/odd-log.ts';
import { type Consumer, createConsumer } from '../support/consumer.ts';

let project: Consumer;
beforeAll(async () => {
  project = await createConsumer({
    from: join(import.meta.dirname, 'projects/app'),
    packages: ['learn', 'files', 'fixtures', 'adapter-file'].map((name) => `@synode/${name}`),
    dependencies: ['typescript', '@types/node'],
  });
});
afterAll(() => project?.remove());

test('modules compile under the strictest options, have typed events, and give the same events', async () => {
  await project.succeed('node', ['learn-from-file.js']);
  project.write({
    'odd.ts': learn(oddLog()).source,
    'bare.ts': learn(logOf(10, () => ['only'])).source,
    'few-states.ts': learn(collect(billing.journeys, { users: 300, seed: 1 }), { maxStates: 4 })
      .source,
  });

  expect(await project.run('tsc', ['--pretty', 'false'])).toMatchObject({ output: '', code: 0 });
  const { stdout } = await project.succeed('node', ['use-learned.js']);
  expect(stdout.length).toBeGreaterThan(10_000);
  expect(stdout).toBe(`${project.read('expected.json')}\n`);
});

test('a log that does not leave room in the heap is refused', async () => {
  const { stdout } = await project.succeed('node', ['--max-old-space-size=200', 'large-log.js']);
  expect(stdout).toMatch(
    /^learned\nlearn: Node's heap has no room to work on 600,000 events\. Pass/,
  );
});
