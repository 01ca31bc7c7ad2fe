import { isNetworkTracker, suggestTrackers } from '@synode/trackers/internal';
import type { Recorder, SeenRequest } from './recorder.ts';

const MAX_LISTED = 10;
const MAX_GUESSES = 50;

/** Why nothing was captured: the requests that the page made, and the likely causes. */
export function explainSilence(recorder: Recorder): string {
  // Events are mostly posted, so the GETs come last.
  const seen = recorder.seen.toSorted((a, b) => +(a.method === 'GET') - +(b.method === 'GET'));
  const vendors = recorder.trackers.map(({ vendor }) => vendor).join(', ');
  const causes = [
    recorder.startedLate &&
      'A late start: the page had loaded before analytics was set up. ' +
        'Ask for `analytics` in the hook or fixture that opens it.',
    ownRoute(recorder, seen),
    unknownHost(recorder, seen),
    flushDelay(recorder),
  ];
  return [
    `No analytics events were captured. Trackers: ${vendors}.`,
    ...listRequests(recorder, seen),
    'Likely causes:',
    ...causes.filter((cause) => typeof cause === 'string').map((cause) => `  - ${cause}`),
  ].join('\n');
}

/** Queries are left out: they are long, and hold keys. */
function listRequests(recorder: Recorder, seen: readonly SeenRequest[]): string[] {
  if (seen.length === 0) return ['The page made no request that could carry events.'];
  const counts = new Map<string, number>();
  for (const { method, url } of seen) {
    const vendor = recorder.trackerFor(url)?.vendor;
    const line = `${method} ${url.replace(/\?.*/, '').slice(0, 120)}${vendor ? ` (${vendor})` : ''}`;
    counts.set(line, (counts.get(line) ?? 0) + 1);
  }
  const lines = [...counts].map(([line, count]) => `  ${line}${count > 1 ? ` ×${count}` : ''}`);
  const rest = lines.length > MAX_LISTED ? [`  … and ${lines.length - MAX_LISTED} more`] : [];
  return ['Requests seen:', ...lines.slice(0, MAX_LISTED), ...rest];
}

function ownRoute(recorder: Recorder, seen: readonly SeenRequest[]): string | undefined {
  const stopped = seen
    .map(({ url }) => recorder.trackerFor(url))
    .find((tracker) => tracker && !recorder.active.has(tracker));
  return (
    stopped &&
    `A blocked request: those for ${stopped.vendor} were stopped first, by a route of the test ` +
      "(let it call `route.fallback()`) or by the page's Content-Security-Policy."
  );
}

function unknownHost(recorder: Recorder, seen: readonly SeenRequest[]): string {
  const unknown = seen.map(({ url }) => url).filter((url) => !recorder.trackerFor(url));
  for (const url of [...new Set(unknown)].slice(0, MAX_GUESSES)) {
    const calls = suggestTrackers(new URL(url));
    if (calls.length > 0) return `An unknown host: add ${calls.join(' or ')} to \`trackers\`.`;
  }
  return (
    "An unknown host: name a proxy, as in segment({ hosts: ['localhost:8010'] }), " +
    'or describe an endpoint of your own with defineTracker().'
  );
}

function flushDelay({ trackers }: Recorder): string {
  const delays = trackers
    .filter(isNetworkTracker)
    .filter((tracker) => tracker.flushDelay > 0)
    .map((tracker) => `${tracker.vendor} ${tracker.flushDelay / 1000} s`);
  const known = delays.length > 0 ? ` (${delays.join(', ')})` : '';
  return `A flush delay: SDKs hold events to batch them${known}. Raise the timeout, or shorten the delay.`;
}
