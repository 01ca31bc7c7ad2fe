import { launchOptions } from '../../../../support/chromium.js';

export default {
  testMatch: '*.ts',
  workers: 1,
  timeout: 120_000,
  use: { baseURL: process.env.SHOP_URL, launchOptions: await launchOptions() },
};
