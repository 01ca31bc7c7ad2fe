// What the tests pass to each SDK, and so what must come out.
export const USER = 'user-7';
const TRAITS = { plan: 'pro', display: 'Zoë 🦊' };
const PAGE = { section: 'plans' };
const ORDER = {
  order_id: 'o-12',
  total: 19.5,
  gift: true,
  note: 'Smørrebrød 寿司 🎁 1+1=2 & 100%',
  lines: [{ sku: 'mug', quantity: 3, labels: ['ø', '👩‍🚀'] }],
  delivery: { address: { city: 'Kraków' } },
};
/** Enough to cross the size from which Amplitude compresses. */
const LONG = { lines: Array.from({ length: 40 }, () => ORDER.note) };

/** Each SDK, in each mode that changes what it puts on the wire. */
export const MODES = {
  segment: ['default', 'batching'],
  rudderstack: ['default', 'beacon'],
  posthog: ['default', 'plain'],
  amplitude: ['default', 'gzip'],
  mixpanel: ['default', 'json', 'beacon'],
  snowplow: ['default', 'get'],
};

/** The name of a page view on each vendor's wire. */
const PAGE_VIEW = {
  segment: 'page',
  rudderstack: 'page',
  posthog: '$pageview',
  amplitude: '[Amplitude] Page Viewed',
  mixpanel: '$mp_web_page_view',
  snowplow: 'page_view',
};

/** The name of the event with an identify's traits. Snowplow only puts the id on later events. */
const IDENTIFY = {
  segment: 'identify',
  rudderstack: 'identify',
  posthog: '$identify',
  amplitude: '$identify',
  mixpanel: '$set',
};

/** The events that `makeCalls` must give. */
export function expectedFrom(sdk) {
  return [
    ...(IDENTIFY[sdk] ? [{ name: IDENTIFY[sdk], kind: 'identify', payload: TRAITS }] : []),
    // Snowplow's page view takes no properties.
    { name: PAGE_VIEW[sdk], kind: 'page', payload: sdk === 'snowplow' ? {} : PAGE },
    { name: 'order_completed', kind: 'track', payload: ORDER },
    { name: 'notes_saved', kind: 'track', payload: LONG },
  ];
}

/** Makes the calls in a page whose SDK is ready. */
export function makeCalls(page) {
  return page.evaluate(
    ({ USER, TRAITS, PAGE, ORDER, LONG }) => {
      window.sdk.identify(USER, TRAITS);
      window.sdk.page(PAGE);
      window.sdk.track('order_completed', ORDER);
      window.sdk.track('notes_saved', LONG);
    },
    { USER, TRAITS, PAGE, ORDER, LONG },
  );
}
