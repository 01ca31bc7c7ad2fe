const project = (name, environment, pool, include, fakeTimers) => ({
  test: {
    name,
    environment,
    pool,
    environmentOptions: { happyDOM: { url: 'http://127.0.0.1:3000' } },
    include,
    env: { CELL: name, ENVIRONMENT: environment, FAKE_TIMERS: fakeTimers ? 'yes' : '' },
    setupFiles: ['./vitest-setup.mjs'],
    testTimeout: 60_000,
  },
});

const projects = [false, true].flatMap((fake) => {
  const timers = fake ? 'fake' : 'real';
  return [
    project(`mixpanel ${timers}`, 'jsdom', 'forks', ['vitest/mixpanel.test.mjs'], fake),
    ...['node', 'jsdom', 'happy-dom'].flatMap((environment) =>
      ['threads', 'forks', 'vmThreads'].map((pool) =>
        project(
          `${environment} ${pool} ${timers}`,
          environment,
          pool,
          ['vitest/cases.test.mjs'],
          fake,
        ),
      ),
    ),
  ];
});

// Most of a worker's time goes in waiting.
export default { test: { projects, maxWorkers: 4 } };
