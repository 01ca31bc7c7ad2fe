import { launchOptions } from '../../../support/chromium.js';

const options = await launchOptions();
// Should an SDK call a host that it was not given, the name does not resolve.
options.args.push('--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1');

export default {
  // Each worker starts a browser and bundles the SDKs, so capture.test.ts runs projects side by side.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { launchOptions: options },
  projects: [
    { name: 'cdp' },
    // Modes that only change the body's encoding run once.
    {
      name: 'no-cdp',
      use: { analyticsCdp: false },
      grepInvert: /(batching|plain|gzip|json|with CDP): /,
    },
    { name: 'failing', testMatch: 'failing.js' },
    { name: 'parallel', testMatch: 'parallel.js', fullyParallel: true },
  ],
};
