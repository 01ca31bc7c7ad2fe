import { show } from '../errors/show.ts';
import { SynodeError } from '../errors/synode-error.ts';
import type { Event } from '../event.ts';
import { isRecord } from '../values/guards.ts';
import { describeEvent } from './describe-event.ts';
import { explainJsonFailure } from './explain-json-failure.ts';
import { plainEventJson } from './plain-event-json.ts';

/** The same text as `JSON.stringify` gives, or an error that names the event and the field. */
export function eventToJson(event: Event, indent?: 2): string {
  if (!isRecord(event)) throw new SynodeError(`Expected an event, but got ${show(event)}.`);
  try {
    return (indent ? undefined : plainEventJson(event)) ?? JSON.stringify(event, undefined, indent);
  } catch (cause) {
    throw new SynodeError(
      `Cannot write ${describeEvent(event)} as JSON: ${explainJsonFailure(event)}`,
      { cause },
    );
  }
}
