import amplitude from 'amplitude-js';

window.startSdk = async ({ vendor, host = vendor, key }) => {
  const client = amplitude.getInstance();
  const address = { apiEndpoint: host.replace('http://', ''), forceHttps: false };
  await new Promise((loaded) => client.init(key, null, address, loaded));
  return {
    identify(id, traits = {}) {
      client.setUserId(id);
      client.setUserProperties(traits);
    },
    page: (properties) => void client.logEvent('[Amplitude] Page Viewed', properties),
    track: (name, properties) => void client.logEvent(name, properties),
    trackAt: (name, time) => void client.logEventWithTimestamp(name, {}, time),
    reset() {
      client.setUserId(null);
      client.regenerateDeviceId();
    },
  };
};
