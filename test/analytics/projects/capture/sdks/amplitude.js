import * as amplitude from '@amplitude/analytics-browser';

window.startSdk = async ({ vendor, host = vendor, key, mode }) => {
  await amplitude.init(key, {
    serverUrl: `${host}/2/httpapi`,
    remoteConfig: { serverUrl: `${host}/config` },
    ...(mode !== 'stock' && {
      autocapture: { pageViews: false, sessions: false, attribution: false },
      enableRequestBodyCompression: mode === 'gzip',
      flushIntervalMillis: 200,
    }),
    ...(mode === 'engaged' && { autocapture: { engagedTimeTracking: true } }),
  }).promise;
  if (mode === 'beacon') {
    // The SDK does not flush at unload unless the app tells it to.
    addEventListener('pagehide', () => {
      amplitude.setTransport('beacon');
      amplitude.flush();
    });
  }
  return {
    identify(id, traits = {}) {
      const identify = new amplitude.Identify();
      for (const [name, value] of Object.entries(traits)) identify.set(name, value);
      amplitude.setUserId(id);
      amplitude.identify(identify);
    },
    page: (properties) => void amplitude.track('[Amplitude] Page Viewed', properties),
    track: (name, properties) => void amplitude.track(name, properties),
    trackAt: (name, time) => void amplitude.track(name, {}, { time }),
    reset: () => amplitude.reset(),
  };
};
