import type { NetworkTracker } from '../tracker/tracker.ts';
import { type TrackerOptions, type Vendor, vendorTracker } from '../tracker/vendor-tracker.ts';
import { pixel } from '../wire/replies.ts';
import { decodeMessages, decodePixel } from './segment-messages.ts';

const CALLS = '/(?:[tipsgab]|track|identify|page|screen|group|alias|batch|import)';
const PIXELS = '/pixel/(?:track|identify|page|screen|group|alias)';

// The browser SDK's `apiHost` includes the /v1, so a proxy's prefix may take its place.
const vendor: Vendor = {
  name: 'segment',
  ingestHosts: ['api.segment.io'],
  sharedHosts: ['cdn.segment.com', 'cdn-settings.segment.com', '*.segmentapis.com'],
  endpoints: [
    { path: `/v1${CALLS}`, proxiedPath: CALLS, decode: decodeMessages, reply: accepted },
    { path: `/v1${PIXELS}`, proxiedPath: PIXELS, decode: decodePixel, reply: pixel },
    { path: '/v1/m', proxiedPath: '/m', reply: accepted },
    { path: '/v1/projects/[^/]+/settings', isSetup: true, reply: settings },
  ],
};

function accepted(): unknown {
  return { success: true };
}

/** The SDK sends nothing unless its settings list Segment itself as a destination. */
function settings({ pathname }: URL): unknown {
  return {
    integrations: { 'Segment.io': { apiKey: /([^/]+)\/settings\/?$/.exec(pathname)?.[1] } },
  };
}

/**
 * Captures Segment's browser and Node SDKs.
 *
 * @example
 * ```ts
 * import { test } from '@synode/playwright';
 * import { segment } from '@synode/trackers';
 *
 * // Segment's own hosts, and a proxy.
 * test.use({ trackers: [segment({ hosts: ['localhost:8010'] })] });
 * ```
 */
export function segment(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
