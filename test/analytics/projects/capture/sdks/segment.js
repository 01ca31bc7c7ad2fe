import { AnalyticsBrowser } from '@segment/analytics-next';

window.startSdk = async ({ vendor, host = vendor, key, mode }) => {
  const batching = { strategy: 'batching', config: { timeout: 200 } };
  const settings = {
    apiHost: `${host.replace('http://', '')}/v1`,
    protocol: 'http',
    ...(mode === 'batching' && { deliveryStrategy: batching }),
  };
  const [analytics] = await AnalyticsBrowser.load(
    { writeKey: key, cdnURL: host },
    { integrations: { 'Segment.io': settings } },
  );
  return {
    identify: (id, traits) => void analytics.identify(id, traits),
    page: (properties) => void analytics.page('Pricing', properties),
    track: (name, properties) => void analytics.track(name, properties),
    trackAt: (name, time) => void analytics.track(name, {}, { timestamp: new Date(time) }),
    reset: () => analytics.reset(),
  };
};
