import { isAddress } from './address.ts';
import type { Tracker } from './tracker.ts';
import { amplitude } from './vendors/amplitude.ts';
import { dataLayer } from './vendors/data-layer.ts';
import { ga4 } from './vendors/ga4.ts';
import { mixpanel } from './vendors/mixpanel.ts';
import { posthog } from './vendors/posthog.ts';
import { rudderstack } from './vendors/rudderstack.ts';
import { segment } from './vendors/segment.ts';
import { snowplow } from './vendors/snowplow.ts';

const VENDORS = [segment, rudderstack, posthog, amplitude, mixpanel, snowplow, ga4];

/** Every vendor's tracker, with its default hosts. */
export function knownTrackers(): Tracker[] {
  return [...VENDORS.map((tracker) => tracker()), dataLayer()];
}

/** The calls that would capture a URL, going by its path: `posthog({ hosts: ['shop.test/ph'] })`. */
export function suggestTrackers(url: URL): string[] {
  const folders = url.pathname.replace(/\/$/, '').split('/').slice(0, -1).slice(0, 4);
  const hosts = folders.map((_, index) => url.host + folders.slice(0, index + 1).join('/'));
  for (const host of hosts.filter(isAddress)) {
    const fitting = VENDORS.map((tracker) => tracker({ hosts: [host] })).filter((tracker) =>
      tracker.matches(url),
    );
    if (fitting.length > 0) return fitting.map(({ vendor }) => `${vendor}({ hosts: ['${host}'] })`);
  }
  return [];
}
