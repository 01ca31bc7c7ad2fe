import type { NetworkTracker } from '../tracker/tracker.ts';
import { type TrackerOptions, type Vendor, vendorTracker } from '../tracker/vendor-tracker.ts';
import { pixel } from '../wire/replies.ts';
import { decodeMessages, decodePixel } from './segment-messages.ts';

const vendor: Vendor = {
  name: 'rudderstack',
  ingestHosts: ['*.dataplane.rudderstack.com', 'hosted.rudderlabs.com'],
  sharedHosts: ['api.rudderstack.com', 'api.rudderlabs.com'],
  endpoints: [
    {
      path: '(?:/beacon)?/v1/(?:track|page|identify|screen|group|alias|batch)',
      ingestPath: '/v1/import',
      decode: decodeMessages,
    },
    { path: '/pixel/v1/(?:track|page)', decode: decodePixel, reply: pixel },
    {
      path: '/sourceConfig',
      isSetup: true,
      reply: () => ({ source: { id: 'synode', enabled: true, config: {}, destinations: [] } }),
    },
    { path: '/rsaMetrics' },
  ],
};

/**
 * Captures RudderStack's SDKs.
 *
 * @example
 * ```ts
 * import { test } from '@synode/playwright';
 * import { rudderstack } from '@synode/trackers';
 *
 * // RudderStack's own hosts, and a self-hosted data plane.
 * test.use({ trackers: [rudderstack({ hosts: ['events.shop.test'] })] });
 * ```
 */
export function rudderstack(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
