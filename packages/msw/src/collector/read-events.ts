import type { Event } from '@synode/core';
import { isRecord, messageOf, readEvent, SynodeError } from '@synode/core/internal';
import { readText } from '@synode/trackers/internal';

/** The events in `{ events }`, a bare array, one event or NDJSON, whatever the content type says. */
export async function readEvents(request: Request): Promise<Event[]> {
  return parse(await readText(request))
    .flatMap((body) => (isRecord(body) && 'events' in body && !body.name ? body.events : body))
    .map((record, index) => readEvent(record, `event ${index}`));
}

function parse(text: string): unknown[] {
  if (text.trim() === '') throw new SynodeError('the body is empty');
  try {
    return [JSON.parse(text)];
  } catch (wholeError) {
    const values: unknown[] = [];
    for (const [index, line] of text.split('\n').entries()) {
      try {
        if (line.trim() !== '') values.push(JSON.parse(line));
      } catch (lineError) {
        const [subject, cause] =
          values.length > 0 ? [`line ${index + 1}`, lineError] : ['the body', wholeError];
        throw new SynodeError(`${subject} is not JSON (${messageOf(cause)})`, { cause: lineError });
      }
    }
    return values;
  }
}
