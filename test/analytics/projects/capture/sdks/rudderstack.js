import { RudderAnalytics } from '@rudderstack/analytics-js/bundled';

window.startSdk = async ({ vendor, key, mode }) => {
  const analytics = new RudderAnalytics();
  analytics.load(key, vendor, {
    configUrl: vendor,
    destSDKBaseURL: vendor,
    pluginsSDKBaseURL: vendor,
    useBeacon: mode === 'beacon',
    beaconQueueOptions: { flushQueueInterval: 200 },
  });
  await new Promise((resolve) => analytics.ready(resolve));
  return {
    identify: (id, traits) => analytics.identify(id, traits),
    page: (properties) => analytics.page('Pricing', properties),
    track: (name, properties) => analytics.track(name, properties),
  };
};
