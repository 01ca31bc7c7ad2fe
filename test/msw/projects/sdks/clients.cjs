// Each vendor's Node SDK behind the same calls, with no option but its host.
module.exports = ({ amplitude, Analytics, mixpanel, PostHog, RudderAnalytics, snowplow }) => {
  const messages = (analytics) => ({
    identify: (userId, traits) => analytics.identify({ userId, traits }),
    track: (userId, event, properties, timestamp) =>
      analytics.track({ userId, event, properties, timestamp }),
    flush: () => analytics.flush(),
  });

  return {
    segment: {
      retries: true,
      connect: (host) => messages(new Analytics({ writeKey: 'key', host })),
    },

    // It retries a network error only if it has a code, and msw's has none.
    rudderstack: {
      connect: (dataPlaneUrl) => messages(new RudderAnalytics('key', { dataPlaneUrl })),
    },

    posthog: {
      retries: true,
      connect(host) {
        const client = new PostHog('phc_key', { host });
        return {
          identify: (distinctId, properties) => client.identify({ distinctId, properties }),
          track: (distinctId, event, properties, timestamp) =>
            client.capture({ distinctId, event, properties, timestamp }),
          // With this limit, an answer that stalls the SDK fails the test and does not just slow it.
          flush: () => client.shutdown(600_000),
        };
      },
    },

    amplitude: {
      async connect(host) {
        const client = amplitude.createInstance();
        await client.init('key', { serverUrl: `${host}/2/httpapi` }).promise;
        return {
          identify(user_id, traits) {
            const identify = new amplitude.Identify();
            for (const [name, value] of Object.entries(traits)) identify.set(name, value);
            client.identify(identify, { user_id });
          },
          track: (user_id, name, properties, date) =>
            client.track(name, properties, { user_id, ...(date && { time: +date }) }),
          flush: () => client.flush().promise,
        };
      },
    },

    mixpanel: {
      connect(host) {
        const client = mixpanel.init('key', { host: new URL(host).host, protocol: 'http' });
        const sent = [];
        const send = (call) =>
          sent.push(
            new Promise((resolve, reject) => call((error) => (error ? reject(error) : resolve()))),
          );
        return {
          identify: (id, traits) => send((done) => client.people.set(id, traits, done)),
          track: (distinct_id, name, properties, time) =>
            send((done) => client.track(name, { ...properties, distinct_id, time }, done)),
          flush: () => Promise.all(sent),
        };
      },
    },

    snowplow: {
      connect(endpoint) {
        const tracker = snowplow.newTracker({ namespace: 'sp', appId: 'shop' }, { endpoint });
        return {
          track(userId, name, data, date) {
            const event = { schema: `iglu:test.shop/${name}/jsonschema/1-0-0`, data };
            tracker.setUserId(userId);
            tracker.track(snowplow.buildSelfDescribingEvent({ event }), [], date && +date);
          },
          flush: () => tracker.flush(),
        };
      },
    },
  };
};
