const fixture = ['**/*.fixture.test.js'];

export default {
  test: {
    projects: [
      {
        test: {
          name: 'setup',
          testTimeout: 60_000,
          setupFiles: ['@synode/vitest/setup'],
          exclude: [...fixture, '**/node_modules/**'],
        },
      },
      { test: { name: 'fixture', testTimeout: 60_000, include: fixture } },
    ],
  },
};
