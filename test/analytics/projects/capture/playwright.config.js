import { launchOptions } from '../../../support/chromium.js';

const options = await launchOptions();
// Should an SDK call a host that it was not given, the name does not resolve.
options.args.push('--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1');

export default {
  fullyParallel: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { launchOptions: options },
  projects: [{ name: 'cdp' }, { name: 'no-cdp', use: { analyticsCdp: false } }],
};
