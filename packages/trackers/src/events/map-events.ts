import { ignoreRejection, SynodeError } from '@synode/core/internal/diagnostics';
import { isRecord, isThenable, messageOf, show } from '@synode/core/internal/utils';
import type { CapturedEvent, UncheckedEvent } from './captured-event.ts';
import { toCapturedEvent } from './to-captured-event.ts';

/** The option that every tracker has. */
export interface MapOption {
  /**
   * Changes or drops each event before a test sees it. Return the event to keep, or nothing.
   *
   * @example
   * ```ts
   * import { segment } from '@synode/trackers';
   *
   * export const tracker = segment({
   *   map: (event) => (event.name === 'heartbeat' ? undefined : event),
   * });
   * ```
   */
  map?: (event: CapturedEvent) => CapturedEvent | null | undefined;
}

/** Applies a tracker's `map`. Call it outside the decoder's `try`: its errors name `map`. */
export function mapEvents(events: CapturedEvent[], map: MapOption['map']): CapturedEvent[] {
  return map ? events.flatMap((event) => mapEvent(event, map) ?? []) : events;
}

function mapEvent(
  event: CapturedEvent,
  map: NonNullable<MapOption['map']>,
): CapturedEvent | undefined {
  // Read first, because `map` may change the event in place.
  const { vendor, name, id, timestamp } = event;
  try {
    const result: unknown = map(event);
    if (result === undefined || result === null) return undefined;
    if (isThenable(result)) {
      ignoreRejection(result);
      throw new SynodeError('it returned a promise, and must not be async');
    }
    if (!isRecord(result)) {
      throw new SynodeError(`it must return an event or nothing, but returned ${show(result)}`);
    }
    // A new id would make a resend count twice, and a new time would reorder the events.
    return toCapturedEvent(vendor, { id, timestamp, ...result } as UncheckedEvent);
  } catch (cause) {
    const reason = messageOf(cause).replace(/\.?$/, '.');
    throw new SynodeError(`The ${vendor} tracker's map failed on ${show(name)}: ${reason}`, {
      cause,
    });
  }
}
