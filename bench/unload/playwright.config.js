import capture from '../../test/analytics/projects/capture/playwright.config.js';

const { launchOptions } = capture.use;

export default {
  expect: capture.expect,
  workers: 2,
  fullyParallel: true,
  timeout: 1_800_000,
  use: {
    launchOptions: {
      ...launchOptions,
      // This flag would replace Playwright's own list, and the figures are for what users run.
      args: launchOptions.args.filter((arg) => !arg.startsWith('--disable-features')),
    },
  },
};
