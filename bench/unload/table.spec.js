// The measurements behind bench/unload-table.js, which reads them from the annotations.
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from '../../test/analytics/projects/capture/fixtures.js';
import { trackersFor } from '../../test/analytics/projects/capture/site.js';
import { addUnrelatedRoute, fireAtUnload } from '../../test/analytics/projects/capture/unload.js';

// Amplitude sends nothing at unload unless the app flushes it by beacon.
const ROWS = {
  segment: ['default', 'batching'],
  rudderstack: ['default', 'beacon'],
  posthog: ['default'],
  amplitude: ['beacon'],
  mixpanel: ['default', 'beacon'],
  snowplow: ['default', 'keepalive'],
  own: ['keepalive', 'dataLayer'],
};

/** A miss, a duplicate or a leak gives no signal to wait for. */
const LATE_MS = 3000;

for (const [sdk, modes] of Object.entries(ROWS)) {
  for (const mode of modes) {
    for (const column of ['CDP', 'CDP and a route', 'No CDP']) {
      test.describe(() => {
        const row = `${sdk}, ${mode}`;
        test.use({ trackers: trackersFor(sdk), analyticsCdp: column !== 'No CDP' });

        test(`${row}: ${column}`, async ({ context, site, analytics }) => {
          if (column === 'CDP and a route') await addUnrelatedRoute(context);
          const repeats = Number(process.env.UNLOAD_REPEATS);
          const sent = await fireAtUnload(context, site, { sdk, mode }, repeats);
          await sleep(LATE_MS);

          const names = analytics.events.map(({ name }) => name);
          const isOnce = (name) => names.filter((other) => other === name).length === 1;
          const counts = {
            row,
            column,
            cells: sent.map((some) => `${some.filter(isOnce).length}/${some.length}`),
            missed: sent.flat().filter((name) => !names.includes(name)).length,
            twice: names.length - new Set(names).size,
            leaked: site.vendor.requests.length,
          };
          test.info().annotations.push({ type: 'counts', description: JSON.stringify(counts) });
        });
      });
    }
  }
}
