require('./cases.cjs')(globalThis, {
  ...require('@segment/analytics-node'),
  ...require('@synode/core'),
  ...require('@synode/msw'),
  ...require('@synode/msw/node'),
  ...require('@synode/trackers'),
  ...require('msw/node'),
  ...require('posthog-node'),
  z: require('zod/v4').z,
});
