import mixpanel from 'mixpanel-browser';

window.startSdk = async ({ vendor, host = vendor, key, mode }) => {
  await new Promise((loaded) =>
    mixpanel.init(key, {
      api_host: host,
      app_host: host,
      cdn: host,
      ...(mode !== 'stock' && {
        api_payload_format: mode === 'json' ? 'json' : 'base64',
        batch_flush_interval_ms: mode === 'slow' ? 1200 : 200,
      }),
      ...(mode === 'beacon' && { batch_requests: false, api_transport: 'sendBeacon' }),
      loaded,
    }),
  );
  return {
    identify(id, traits = {}) {
      mixpanel.identify(id);
      mixpanel.people.set(traits);
    },
    page: (properties) => void mixpanel.track_pageview(properties),
    track: (name, properties) => void mixpanel.track(name, properties),
    trackAt: (name, time) => void mixpanel.track(name, { time }),
    reset: () => mixpanel.reset(),
  };
};
