import { launchOptions } from '../../../../support/chromium.js';

export default {
  testMatch: '*.ts',
  workers: 1,
  timeout: 120_000,
  use: { launchOptions: await launchOptions() },
};
