import { eventsOf, isEventLike } from '@synode/core/internal/events';
import { isRecord, isThenable, messageOf } from '@synode/core/internal/utils';
import { type MatcherResult, retrying, type RetryingMatcher } from '@synode/testing/internal';
import { addFailure, type Events, type Failure, testRecord } from './test-record.ts';

type Matcher = Parameters<typeof retrying>[1];

/** Makes a matcher of lists retry on `analytics`, and keeps its failures for the report. */
export function bindListMatcher(name: string, matcher: Matcher): RetryingMatcher {
  const retried = retrying(name, function (received, ...args) {
    const result = matcher.call(this, received, ...args);
    if (name === 'toPassSchema') testRecord().eventSchema = args[0];
    if (name === 'toFollowJourney') testRecord().journeys = args[0];
    if (result.pass !== Boolean(this.isNot)) return result;
    // Read now, since the next event may change what a row number means.
    return { ...result, checked: eventsOf(result.checked ?? received) };
  });

  return function (source, ...args) {
    const recorded = (result: MatcherResult): MatcherResult =>
      recording(result, () => ({
        source,
        events: result.checked as Events | undefined,
        marked: result.marked?.() ?? [],
        ...(name === 'toPassSchema' && schemaOf(args)),
      }));
    try {
      const outcome = retried.call(this, source, ...args);
      if (!isThenable(outcome)) return recorded(outcome);
      const pending = outcome.then(recorded);
      (testRecord().pendingAssertions ??= []).push(pending);
      return pending;
    } catch (error) {
      recordThrown(source, error);
      throw error;
    }
  };
}

/** Keeps the failures of a matcher of one event. It answers at once, as an asymmetric one must. */
export function bindEventMatcher(matcher: Matcher): RetryingMatcher {
  return function (event, ...args) {
    const result = matcher.call(this, event, ...(args as never[]));
    return isEventLike(event) ? recording(result, () => ({ marked: [event] })) : result;
  };
}

/** Playwright asks for a result's message only if the assertion fails. */
function recording(result: MatcherResult, details: () => Omit<Failure, 'message'>): MatcherResult {
  return {
    pass: result.pass,
    message() {
      const message = result.message();
      addFailure({ ...details(), message });
      return message;
    },
  };
}

function schemaOf([eventSchema, options]: unknown[]): Pick<
  Failure,
  'eventSchema' | 'unknownEvents'
> {
  const unknownEvents = isRecord(options) ? options.unknownEvents : undefined;
  return { eventSchema, unknownEvents } as ReturnType<typeof schemaOf>;
}

/** A matcher throws when it cannot check the events, and the report shows why beside them. */
function recordThrown(source: unknown, error: unknown): void {
  const list = isRecord(source) ? source.events : source;
  if (!Array.isArray(list) || !list.every(isEventLike)) return;
  addFailure({ source, events: [...list], marked: [], message: messageOf(error) });
}
