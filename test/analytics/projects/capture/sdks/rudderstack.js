import { RudderAnalytics } from '@rudderstack/analytics-js/bundled';

window.startSdk = async ({ vendor, host = vendor, key, mode }) => {
  const analytics = new RudderAnalytics();
  analytics.load(key, host, {
    configUrl: host,
    destSDKBaseURL: host,
    pluginsSDKBaseURL: host,
    ...(mode === 'beacon' && { useBeacon: true, beaconQueueOptions: { flushQueueInterval: 200 } }),
  });
  await new Promise((resolve) => analytics.ready(resolve));
  return {
    identify: (id, traits = {}) => analytics.identify(id, traits),
    page: (properties) => analytics.page('Pricing', properties),
    track: (name, properties) => analytics.track(name, properties),
    trackAt: (name, time) =>
      analytics.track(name, {}, { originalTimestamp: new Date(time).toISOString() }),
    reset: () => analytics.reset({ entries: { anonymousId: true } }),
  };
};
