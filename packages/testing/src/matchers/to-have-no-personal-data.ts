import { type EventLike, eventsOf, liveSourceOf } from '@synode/core/internal/events';
import { Scanner } from '@synode/core/internal/personal-data';
import { pluralize } from '../messages/format.ts';
import { describeLeaks } from './personal-data/describe-leaks.ts';
import { findLeaks } from './personal-data/find-leaks.ts';
import { knownValueFinder } from './personal-data/known-values.ts';
import { maskError, maskText } from './personal-data/masking.ts';
import { NAME, type PersonalDataOptions, readOptions } from './personal-data/options.ts';
import {
  type Explanation,
  type MatcherContext,
  type MatcherResult,
  noEvents,
  nothingChecked,
  result,
} from './result.ts';

const ADVICE =
  'Remove it from what the app sends. If it belongs there, pass its value or { field } in allow.';
const UNREADABLE_ADVICE =
  'If it is harmless, pass its { field } in allow. To leave out the requests, pass `events`.';
const LEFT_OUT = 'The indexes go on past `events`, to those that it leaves out.';

export function toHaveNoPersonalData(
  this: MatcherContext,
  received: unknown,
  options?: PersonalDataOptions,
): MatcherResult {
  const settings = readOptions(options);
  const scanner = new Scanner(knownValueFinder(settings.values));
  const source = liveSourceOf(received);
  const kept = keptEvents(received, scanner);
  const events = source ? [...kept, ...without(source.sent(), kept)] : kept;
  const requests = source?.requests() ?? [];
  const findings = findLeaks(events, requests, scanner, settings);
  const leaks = findings.filter(({ kind }) => kind !== 'unreadable');

  if (leaks.length > 0) {
    const explain = (): Explanation => [
      `found personal data in ${pluralize(leaks.length, 'place')}.`,
      ...describeLeaks(leaks, scanner),
      [ADVICE, ...(events.length > kept.length ? [LEFT_OUT] : [])],
    ];
    return {
      ...result(NAME, false, explain, () => leaks.flatMap(({ located }) => located ?? [])),
      ...(source && { checked: events }),
      isFinal: true,
    };
  }

  const unread = source?.unread() ?? [];
  if (unread.length > 0) {
    const lines = unread.map((line) => maskText(line, scanner));
    return nothingChecked(this, NAME, 'data may have been sent that could not be read.', lines);
  }
  if (findings.length > 0) {
    const lines = [...describeLeaks(findings, scanner).flat(), '', UNREADABLE_ADVICE];
    return nothingChecked(this, NAME, 'some of the data could not be read.', lines);
  }
  if (events.length === 0) return noEvents(this, NAME);

  const searched =
    pluralize(events.length, 'event') +
    (source ? ` and ${pluralize(requests.length, 'request')}` : '');
  return result(NAME, true, () => [`found no personal data in ${searched}, but expected some.`]);
}

function keptEvents(received: unknown, scanner: Scanner): readonly EventLike[] {
  try {
    return eventsOf(received, NAME);
  } catch (error) {
    throw maskError(error, scanner);
  }
}

function without(events: readonly EventLike[], others: readonly EventLike[]): EventLike[] {
  const known = new Set(others);
  return events.filter((event) => !known.has(event));
}
