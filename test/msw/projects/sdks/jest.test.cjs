require('./cases.cjs')(globalThis, {
  ...require('@segment/analytics-node'),
  ...require('@synode/core'),
  ...require('@synode/msw'),
  ...require('@synode/msw/node'),
  ...require('msw/node'),
  ...require('posthog-node'),
  amplitude: require('@amplitude/analytics-node'),
  mixpanel: require('mixpanel'),
  RudderAnalytics: require('@rudderstack/rudder-sdk-node'),
  snowplow: require('@snowplow/node-tracker'),
  trackers: require('@synode/trackers'),
  z: require('zod/v4').z,
});
