import type { Tracker } from './tracker.ts';
import { amplitude } from './vendors/amplitude.ts';
import { dataLayer } from './vendors/data-layer.ts';
import { ga4 } from './vendors/ga4.ts';
import { mixpanel } from './vendors/mixpanel.ts';
import { posthog } from './vendors/posthog.ts';
import { rudderstack } from './vendors/rudderstack.ts';
import { segment } from './vendors/segment.ts';
import { snowplow } from './vendors/snowplow.ts';

/** Every vendor's tracker, with its default hosts. */
export function knownTrackers(): Tracker[] {
  const vendors = [segment, rudderstack, posthog, amplitude, mixpanel, snowplow, ga4, dataLayer];
  return vendors.map((tracker) => tracker());
}
