export default {
  testMatch: ['**/*.ts'],
  transform: { '\\.ts$': '@swc/jest' },
  setupFilesAfterEnv: ['@synode/jest/setup'],
  testTimeout: 60_000,
};
