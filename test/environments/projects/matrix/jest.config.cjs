const project = (displayName, testEnvironment, file, fake) => ({
  displayName,
  preset: '@synode/jest',
  testEnvironment,
  testMatch: [`<rootDir>/jest/${file}.test.cjs`],
  fakeTimers: { enableGlobally: fake },
  globals: { CELL: { name: displayName, environment: testEnvironment, fake } },
});

const projects = [false, true].flatMap((fake) => {
  const timers = fake ? 'fake' : 'real';
  return [
    project(`mixpanel ${timers}`, 'jsdom', 'mixpanel', fake),
    ...['node', 'jsdom'].map((name) => project(`${name} ${timers}`, name, 'cases', fake)),
  ];
});

module.exports = { projects, testTimeout: 60_000, maxWorkers: 3 };
