import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { type Consumer, createConsumer } from '../support/consumer.ts';

const PLANTED = 'a planted failure fails the test';

let app: Consumer;
beforeAll(async () => {
  const ours =
    'adapter-composite adapter-file adapter-http adapter-stream files jest learn msw vitest';
  app = await createConsumer({
    from: join(import.meta.dirname, 'projects/matrix'),
    packages: ours.split(' ').map((name) => `@synode/${name}`),
    dependencies: ['jest', 'jest-environment-jsdom', 'jsdom', 'happy-dom', 'mixpanel-browser'],
  });
  const fixtures = join(import.meta.dirname, '../../packages/files/test/fixtures');
  cpSync(fixtures, join(app.dir, 'fixtures'), { recursive: true });
});
afterAll(() => app?.remove());

const withTimers = (names) => names.flatMap((name) => [`${name} real`, `${name} fake`]);

describe.concurrent.each([
  {
    runner: 'vitest',
    start: ['run'],
    select: '--project',
    json: ['--reporter=json', '--reporter=dot'],
    cells: withTimers(
      ['node', 'jsdom', 'happy-dom'].flatMap((environment) =>
        ['threads', 'forks', 'vmThreads'].map((pool) => `${environment} ${pool}`),
      ),
    ),
  },
  {
    runner: 'jest',
    start: [],
    select: '--selectProjects',
    json: ['--json'],
    cells: withTimers(['node', 'jsdom']),
  },
])('$runner', ({ runner, start, select, json, cells }) => {
  let results, output;
  beforeAll(async () => {
    const args = [...start, ...json, `--outputFile=${runner}.json`];
    ({ output } = await app.run(runner, args, { timeout: 580_000 }));
    results = JSON.parse(app.read(`${runner}.json`)).testResults.flatMap(
      (it) => it.assertionResults,
    );
  }, 600_000);

  const testsOf = (cell) => results.filter(({ ancestorTitles }) => ancestorTitles[0] === cell);
  const notPassed = (tests) =>
    tests
      .filter(({ status }) => status !== 'passed')
      .map(({ title, failureMessages }) => `${title}: ${failureMessages}`);

  test.each(cells)('%s timers: only the planted failure fails', (cell) => {
    expect(testsOf(cell).length, output).toBeGreaterThan(35);
    expect(notPassed(testsOf(cell))).toEqual([expect.stringMatching(`^${PLANTED}: [^]*refund`)]);
  });

  test.each(withTimers(['mixpanel']))('%s timers: a held event is never missed', (cell) => {
    expect(testsOf(cell), output).toHaveLength(4);
    expect(notPassed(testsOf(cell))).toEqual([]);
  });

  test('nothing is thrown outside a test', () => {
    expect(output).not.toMatch(/Unhandled (Error|Rejection)|Test suite failed to run/);
  });

  test('a forgotten await on toHaveNoEvents fails the run', async () => {
    const projects = withTimers(['mixpanel']);
    const only = projects.flatMap((name) => [select, name]);
    const run = await app.run(runner, [...start, ...only], { env: { FORGET_AWAIT: 'yes' } });
    expect(run.code, run.output).toBe(1);
    for (const name of projects)
      expect(run.output).toMatch(new RegExp(`found 1 event.*\\s+.*forgotten in ${name}`));
    expect(run.output).toContain('Await the assertion.');
  });
});
