// What a failure says about the traffic behind the events.
import { withoutQuery } from '../wire/address.ts';
import type { Capture, UndecodedRequest } from './capture.ts';

const MAX_LISTED = 6;

/** The first few distinct items as indented lines, each with its count. */
export function countedLines(items: Iterable<string>): string[] {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  const lines = [...counts].slice(0, MAX_LISTED).map(([item, count]) => `  ${count} × ${item}`);
  return counts.size > lines.length ? [...lines, '  …'] : lines;
}

/** The query is left out: it is long, and holds keys. */
function lineOf({ method, url, vendor }: UndecodedRequest): string {
  return `${method} ${withoutQuery(url).slice(0, 120)} (${vendor})`;
}

/** What came and gave no event: requests that were not decoded, and mistakes in a data layer. */
export function explainTraffic({ undecoded, mistakes }: Capture): string[] {
  return [
    ...(undecoded.length > 0
      ? ['Answered, but not decoded:', ...countedLines(undecoded.map(lineOf))]
      : []),
    ...[...mistakes].slice(0, MAX_LISTED),
  ];
}

/** The requests that sent data to an endpoint which no tracker knows, and what to do about them. */
export function unknownRequests({ undecoded }: Capture): string[] {
  const unknown = undecoded.filter(({ purpose, body }) => purpose === 'unknown' && body !== '');
  if (unknown.length === 0) return [];
  return [
    'Data went to an endpoint that its tracker does not know. List a defineTracker() for it first:',
    ...countedLines(unknown.map(lineOf)),
  ];
}

/** The trackers' flush delays, as in "posthog 3 s, mixpanel 5 s". */
export function flushDelays({ trackers }: Pick<Capture, 'trackers'>): string {
  return trackers
    .filter(({ flushDelay }) => flushDelay > 0)
    .map(({ vendor, flushDelay }) => `${vendor} ${flushDelay / 1000} s`)
    .join(', ');
}
