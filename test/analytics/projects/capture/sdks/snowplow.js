import * as snowplow from '@snowplow/browser-tracker';

window.startSdk = async ({ vendor, key, mode }) => {
  snowplow.newTracker(key, vendor, {
    appId: 'shop',
    eventMethod: mode === 'get' ? 'get' : 'post',
    keepalive: mode === 'keepalive',
  });
  return {
    identify: (id) => snowplow.setUserId(id),
    page: () => snowplow.trackPageView(),
    track(name, data) {
      const schema = `iglu:test.shop/${name}/jsonschema/1-0-0`;
      snowplow.trackSelfDescribingEvent({ event: { schema, data } });
    },
  };
};
