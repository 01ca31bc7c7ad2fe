const fixture = ['**/*.fixture.test.js'];
const imported = ['imported/*.test.js'];

export default {
  test: {
    projects: [
      {
        test: {
          name: 'setup',
          testTimeout: 60_000,
          setupFiles: ['@synode/vitest/setup'],
          exclude: [...fixture, ...imported, '**/node_modules/**'],
        },
      },
      { test: { name: 'fixture', testTimeout: 60_000, include: fixture } },
      { test: { name: 'imported', setupFiles: ['imported/setup.js'], include: imported } },
    ],
  },
};
