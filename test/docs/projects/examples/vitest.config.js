export default {
  test: {
    include: ['*/**/*.ts'],
    setupFiles: ['@synode/vitest/setup'],
    // Ours are links here. Installed, they would be external.
    server: { deps: { external: [/\/dist\//] } },
    passWithNoTests: true,
    testTimeout: 60_000,
  },
};
