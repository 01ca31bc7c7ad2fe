import posthog from 'posthog-js';

window.startSdk = async ({ vendor, key, mode }) => {
  await new Promise((loaded) =>
    posthog.init(key, {
      api_host: vendor,
      ui_host: vendor,
      autocapture: false,
      capture_pageview: false,
      disable_external_dependency_loading: true,
      opt_out_useragent_filter: mode !== 'bot-filter',
      disable_compression: mode === 'plain',
      request_queue_config: { flush_interval_ms: 250 },
      loaded,
    }),
  );
  return {
    identify: (id, traits) => posthog.identify(id, traits),
    page: (properties) => void posthog.capture('$pageview', properties),
    track: (name, properties) => void posthog.capture(name, properties),
  };
};
