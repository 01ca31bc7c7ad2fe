import posthog from 'posthog-js';

window.startSdk = async ({ vendor, host = vendor, key, mode }) => {
  await new Promise((loaded) =>
    posthog.init(key, {
      api_host: host,
      ui_host: host,
      ...(mode !== 'stock' && {
        autocapture: false,
        capture_pageview: false,
        disable_compression: mode === 'plain',
        request_queue_config: { flush_interval_ms: 250 },
      }),
      ...(mode === 'history' && { capture_pageview: 'history_change' }),
      loaded,
    }),
  );
  return {
    identify: (id, traits, once) => posthog.identify(id, traits, once),
    page: (properties) => void posthog.capture('$pageview', properties),
    track: (name, properties) => void posthog.capture(name, properties),
    trackAt: (name, time) => void posthog.capture(name, {}, { timestamp: new Date(time) }),
    reset: () => posthog.reset(),
  };
};
