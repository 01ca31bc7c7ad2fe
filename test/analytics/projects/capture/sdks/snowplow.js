import * as ecommerce from '@snowplow/browser-plugin-snowplow-ecommerce';
import * as snowplow from '@snowplow/browser-tracker';

window.startSdk = async ({ vendor, host = vendor, key, mode }) => {
  snowplow.newTracker(key, host, {
    ...(mode !== 'stock' && { appId: 'shop', keepalive: mode === 'keepalive' }),
    ...(mode === 'get' && { eventMethod: 'get' }),
    ...(mode === 'ecommerce' && { plugins: [ecommerce.SnowplowEcommercePlugin()] }),
  });
  const track = (name, data, timestamp) => {
    const schema = `iglu:test.shop/${name}/jsonschema/1-0-0`;
    snowplow.trackSelfDescribingEvent({ event: { schema, data }, timestamp });
  };
  return {
    identify: (id) => snowplow.setUserId(id),
    page: () => snowplow.trackPageView(),
    track: (name, data) => track(name, data),
    trackAt: (name, value) => track(name, {}, { type: 'ttm', value }),
    reset() {
      snowplow.setUserId(null);
      snowplow.clearUserData();
    },
    ecommerce,
  };
};
